using System.Text.Json;
using SvFast.Data.Writing;
using SvFast.Parameters;

namespace SvFast.Native.Options;

/// <summary>A call's JSON object of options. A null member counts as absent, and a lone value as a list of one.</summary>
internal sealed class OptionReader
{
    private readonly Dictionary<string, JsonElement> _given;
    private readonly SortedSet<string> _known = new(StringComparer.Ordinal);

    public OptionReader(string json)
    {
        try
        {
            _given = JsonElement.Parse(json, new() { AllowDuplicateProperties = false }).EnumerateObject()
                .Where(member => member.Value.ValueKind != JsonValueKind.Null)
                .ToDictionary(member => member.Name, member => member.Value);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException($"The options are not a JSON object ({error.Message}); write, for example, {{\"ess\": 400}}.");
        }
    }

    public bool Has(string name) => _given.ContainsKey(name);

    public string? Text(string name) => Read(name, "text", ToText);

    public bool? Flag(string name) => Read<bool?>(name, "true or false", value => value.GetBoolean());

    public double? Number(string name) => Read<double?>(name, "a number", value => value.GetDouble());

    public int? Integer(string name) => Read<int?>(name, "a whole number", value => checked((int)ToWhole(value)));

    public long? Long(string name) => Read<long?>(name, "a whole number", value => ToWhole(value));

    public T? Choice<T>(string name)
        where T : struct, Enum => Read<T?>(name, $"one of {NamesOf<T>()}", value => JsonExtensions.FromName<T>(ToText(value)));

    public T[]? Choices<T>(string name)
        where T : struct, Enum => ReadList(name, $"a list of some of {NamesOf<T>()}", value => JsonExtensions.FromName<T>(ToText(value)));

    public string[]? Texts(string name) => ReadList(name, "a list of names", ToText);

    public double[]? Numbers(string name) => ReadList(name, "a list of numbers", value => value.GetDouble());

    public Dictionary<string, double>? NamedNumbers(string name) => ReadNamed(name, "numbers by name", value => value.GetDouble());

    public Dictionary<string, string>? NamedTexts(string name) => ReadNamed(name, "texts by name", ToText);

    /// <summary>A number for each series: a list in their order, or numbers by name with zero for a series that is left out.</summary>
    public double[]? PerSeries(string name, IReadOnlyList<string> series)
    {
        if (_given.GetValueOrDefault(name).ValueKind != JsonValueKind.Object)
        {
            return Numbers(name);
        }

        Dictionary<string, double> values = NamedNumbers(name)!;
        return values.Keys.Except(series).FirstOrDefault() is { } stray
            ? throw new FormatException($"{name}: '{stray}' is not a series of the model. Remove it; the model has {Guard.List(series)}.")
            : [.. series.Select(one => values.GetValueOrDefault(one))];
    }

    /// <summary>Applies an option if it was given, and names it in any refusal.</summary>
    public TTarget Apply<TTarget, T>(TTarget target, string name, Func<string, T?> read, Func<TTarget, T, TTarget> change)
    {
        T? value = read(name);
        if (!Has(name))
        {
            return target;
        }

        try
        {
            return change(target, value!);
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw new FormatException($"{name}: {Guard.Describe(error)}");
        }
    }

    public void Exclusive(string first, params string[] others)
    {
        if (Has(first) && Array.Find(others, Has) is { } second)
        {
            throw new FormatException($"{first} and {second} cannot be used together; drop one of them.");
        }
    }

    /// <summary>Refuses any option that nothing has read. Call it before the work starts.</summary>
    public void Finish()
    {
        if (_given.Keys.FirstOrDefault(name => !_known.Contains(name)) is { } stray)
        {
            throw new FormatException($"The option '{stray}' does not apply here. Drop it, or use one of: {string.Join(", ", _known)}.");
        }
    }

    private static string NamesOf<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(value => value.ToName()));

    private static string ToText(JsonElement value) => value.GetString() ?? throw new FormatException();

    /// <summary>R has no integers in everyday use, so 400.0 is as good as 400.</summary>
    private static long ToWhole(JsonElement value) =>
        value.TryGetInt64(out long whole) ? whole
        : double.IsInteger(value.GetDouble()) ? checked((long)value.GetDouble())
        : throw new FormatException();

    private T[]? ReadList<T>(string name, string wanted, Func<JsonElement, T> convert) => Read<T[]>(
        name, wanted, value => value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(convert)] : [convert(value)]);

    private Dictionary<string, T>? ReadNamed<T>(string name, string wanted, Func<JsonElement, T> convert) =>
        Read(name, wanted, value => value.EnumerateObject().ToDictionary(member => member.Name, member => convert(member.Value)));

    private T? Read<T>(string name, string wanted, Func<JsonElement, T> convert)
    {
        const int LongestQuote = 60;
        _known.Add(name);
        try
        {
            return _given.TryGetValue(name, out JsonElement value) ? convert(value) : default;
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or OverflowException)
        {
            string text = string.Concat(_given[name].GetRawText().EnumerateRunes().Take(LongestQuote));
            throw new FormatException($"{name} is {text}; give {wanted}.");
        }
    }
}
