using System.Diagnostics;
using System.Text;
using System.Text.Json;
using SvFast.Data.Writing;

namespace SvFast.Cli;

/// <summary>A command's streams and environment. Results go to <see cref="Output"/>, and all else to <see cref="Error"/>.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    private readonly List<string> _warnings = [];
    private readonly long _started = Stopwatch.GetTimestamp();

    public Func<string, string?> Environment { get; init; } = System.Environment.GetEnvironmentVariable;

    /// <summary>How much of the output waits in a pipe for its reader, as far as that is known.</summary>
    public Func<int> CountUnreadBytes { get; init; } = () => 0;

    /// <summary>Held while a stream's saved state may be ahead of its answers. A signal waits for it before it ends the process.</summary>
    public Lock StateLock { get; } = new();

    /// <summary>The exit code of a command that ends without an error.</summary>
    public int ExitCode { get; set; }

    /// <summary>Advice with which a command ends if it took <see cref="LongRunSeconds"/> or more.</summary>
    public string? HintIfLong { get; set; }

    public double LongRunSeconds { get; init; } = 5;

    public double Seconds => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Text from a user's file, without the control characters that a terminal would act on.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));

    public static string FormatObject(JsonWriterOptions layout, Action<Utf8JsonWriter> writeMembers)
    {
        using MemoryStream buffer = new();
        using (Utf8JsonWriter json = new(buffer, layout))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Except(_warnings).ToArray())
        {
            _warnings.Add(warning);
            Error.WriteLine($"warning: {Printable(warning)}");
        }
    }

    /// <summary>Prints the result as one JSON document, which ends with the warnings so far and the time taken.</summary>
    public void PrintJson(Action<Utf8JsonWriter> writeMembers) => Output.WriteLine(FormatObject(JsonExtensions.Indented, json =>
    {
        writeMembers(json);
        json.WriteStrings("warnings", _warnings);
        json.WriteNumber("seconds", Math.Round(Seconds, 3));
    }));
}
