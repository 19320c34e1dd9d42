using System.Buffers;
using System.Text.Json;

namespace SvFast.Data.Reading.Formats.Json;

/// <summary>Recognises and parses JSON and JSON lines, and turns the chosen table into rows.</summary>
internal static class JsonContent
{
    private static readonly JsonReaderOptions ReaderOptions =
        new() { AllowMultipleValues = true, AllowTrailingCommas = true, MaxDepth = Limits.Depth + 1 };

    private static readonly JsonDocumentOptions DocumentOptions = new() { AllowTrailingCommas = true, MaxDepth = Limits.Depth + 1 };

    private static readonly SearchValues<byte> OfNumbers = SearchValues.Create("0123456789.,+-eE nulNa\n"u8);

    private static ReadOnlySpan<byte> WhiteSpace => " \t\n"u8;

    private static ReadOnlySpan<byte> Fence => "```"u8;

    /// <summary>The rows; null if the text is not JSON, as with a header such as [Date],[Close].</summary>
    public static List<Row>? TryReadRows(ArraySegment<byte> text, ReadContext context)
    {
        BlankRemarks(text);
        ReadOnlySpan<byte> start = text.AsSpan().TrimStart(WhiteSpace);
        if (start is not [(byte)'{' or (byte)'[', ..])
        {
            return null;
        }

        bool isSurelyJson = IsSurelyJson(start);
        ReadOnlyMemory<byte> json = WithoutPythonsWords(text);
        try
        {
            using JsonDocument document = JsonDocument.Parse(AsOneValue(json, context), DocumentOptions);
            return FileContent.UnlessDamaged("JSON", context, () => JsonChoice.Choose(document.RootElement, context).ToRows(context));
        }
        catch (JsonException e) when (isSurelyJson || IsListOfNumbers(start))
        {
            throw context.Error((int)(e.LineNumber ?? 0) + 1, "this JSON is not valid, or is cut short. Correct it, or download it again.");
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool IsSurelyJson(ReadOnlySpan<byte> text) => text is [(byte)'{' or (byte)'[', .. var rest]
        && (rest is [(byte)'\n', ..] || rest.TrimStart(WhiteSpace) is [(byte)'{' or (byte)'[' or (byte)'"', ..]);

    /// <summary>Writes spaces over comments above JSON and a Markdown fence around it, with which it would pass for a table.</summary>
    private static void BlankRemarks(Span<byte> text)
    {
        Span<byte> json = text.TrimStart(WhiteSpace);
        while ((json.StartsWith("//"u8) || json.StartsWith("#"u8) || json.StartsWith(Fence)) && json.IndexOf((byte)'\n') is > 0 and int end)
        {
            json = json[end..].TrimStart(WhiteSpace);
        }

        if (!IsSurelyJson(json))
        {
            return;
        }

        foreach (ref byte character in text[..^json.Length])
        {
            character = character == '\n' ? character : (byte)' ';
        }

        json = json.TrimEnd(WhiteSpace);
        if (json.EndsWith(Fence))
        {
            json[^Fence.Length..].Fill((byte)' ');
        }
    }

    // Cut short, it would otherwise be read as one row of text.
    private static bool IsListOfNumbers(ReadOnlySpan<byte> text) => !text[1..].ContainsAnyExcept(OfNumbers);

    /// <summary>Python writes NaN and Infinity, which JSON lacks. Outside strings they become strings, in as many bytes.</summary>
    private static ReadOnlyMemory<byte> WithoutPythonsWords(ArraySegment<byte> text)
    {
        if (text.AsSpan().IndexOf("NaN"u8) < 0 && text.AsSpan().IndexOf("Infinity"u8) < 0)
        {
            return text;
        }

        byte[] json = [.. text.AsSpan()];
        bool isInString = false;
        for (int i = 0; i < json.Length; i += isInString && json[i] == '\\' ? 2 : 1)
        {
            if (!isInString)
            {
                Overwrite(json.AsSpan(i), "NaN"u8, "\"\" "u8);
                Overwrite(json.AsSpan(i), "Infinity"u8, "\"inf\"   "u8);
                Overwrite(json.AsSpan(i), "-Infinity"u8, "\"-inf\"   "u8);
            }

            isInString ^= json[i] == '"';
        }

        return json;
    }

    private static void Overwrite(Span<byte> json, ReadOnlySpan<byte> word, ReadOnlySpan<byte> replacement)
    {
        if (json.StartsWith(word))
        {
            replacement.CopyTo(json);
        }
    }

    /// <summary>Checks the limits before anything is built, and makes an array of the values of JSON lines.</summary>
    private static ReadOnlyMemory<byte> AsOneValue(ReadOnlyMemory<byte> json, ReadContext context)
    {
        List<int> ends = [];
        Utf8JsonReader reader = new(json.Span, ReaderOptions);
        for (int tokens = 1; reader.Read(); tokens++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Limits.Check(tokens, Limits.JsonTokens, "names, values and brackets of JSON", context);
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                Limits.Check(reader.CurrentDepth + 1, Limits.Depth, "levels of nesting", context);
            }
            else if (reader.CurrentDepth == 0)
            {
                bool isEnd = reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray;
                ends.Add(isEnd ? (int)reader.BytesConsumed : throw new JsonException());
            }
        }

        if (ends.Count == 1)
        {
            return json;
        }

        byte[] array = new byte[ends[^1] + ends.Count + 1];
        for (int i = 0, start = 0; i < ends.Count; start = ends[i++])
        {
            array[start + i] = (byte)(i == 0 ? '[' : ',');
            json[start..ends[i]].CopyTo(array.AsMemory(start + i + 1));
        }

        array[^1] = (byte)']';
        return array;
    }
}
