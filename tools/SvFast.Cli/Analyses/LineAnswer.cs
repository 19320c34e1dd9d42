using System.Text.Json;
using SvFast.Data.Writing;
using SvFast.Models;

namespace SvFast.Cli.Analyses;

/// <summary>The line of JSON with which a stream answers a line.</summary>
/// <param name="Text">The answer, with its line end.</param>
/// <param name="IsTaken">False if the line was refused, and so changed nothing.</param>
internal readonly record struct LineAnswer(string Text, bool IsTaken)
{
    private static readonly JsonWriterOptions OneLine = JsonExtensions.Indented with { Indented = false };

    public static LineAnswer Of(ILineStream stream, string line, RiskRequest request)
    {
        bool isTaken = false;
        string text = Terminal.FormatObject(OneLine, json =>
        {
            try
            {
                stream.Answer(json, line.Trim().TrimStart('\uFEFF'), request);
                isTaken = true;
            }
            catch (Exception error) when (error is FormatException or SeriesException or RegressorsException)
            {
                json.WriteString("error", error.Message);
            }
        });
        return new(text + "\n", isTaken);
    }
}
