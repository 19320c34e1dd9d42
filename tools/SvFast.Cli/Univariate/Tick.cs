using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data.Reading;

namespace SvFast.Cli.Univariate;

/// <summary>A line of one series' stream: a bare return, or a JSON object. A member is null if absent, and NaN if marked missing.</summary>
internal sealed record Tick
{
    private const string Example = """{"price":101.5,"high":102,"low":99.8} or {"return":-1.25,"measure":2.1}""";

    public double? Return { get; private init; }

    public double? Price { get; private init; }

    public double? High { get; private init; }

    public double? Low { get; private init; }

    public double? Measure { get; private init; }

    public static Tick Parse(string line)
    {
        Tick tick = line.StartsWith('{') ? ParseObject(line) : new() { Return = StreamFilter.ParseReturn(line) };
        return tick switch
        {
            { Return: null, Price: null } => throw Refusal("has neither a return nor a price"),
            { High: null, Low: not null } or { High: not null, Low: null } => throw Refusal("has only one of high and low"),
            { High: not null, Measure: not null } => throw Refusal("has both a measure and a high and low"),
            _ => tick,
        };
    }

    private static Tick ParseObject(string line)
    {
        try
        {
            using var document = JsonDocument.Parse(line, new() { AllowDuplicateProperties = false });
            return document.RootElement.EnumerateObject().Aggregate(new Tick(), (tick, member) => member.Name switch
            {
                "return" => tick with { Return = Number(member) },
                "price" => tick with { Price = Number(member) },
                "high" => tick with { High = Number(member) },
                "low" => tick with { Low = Number(member) },
                "measure" => tick with { Measure = Number(member) },
                _ => throw Refusal($"has the unknown member {Wording.Quote(member.Name)}"),
            });
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Refusal("is not one JSON object with distinct members");
        }
    }

    private static double Number(JsonProperty member) => member.Value.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.Number => member.Value.GetDouble(),
        _ => throw Refusal($"has a {member.Name} that is neither a number nor null"),
    };

    private static FormatException Refusal(string fault) => new($"The line {fault}, and was skipped; send one such as {Example}.");
}
