using System.Text.Json;

namespace SvFast.Cli.Analyses;

/// <summary>What <c>stream</c> gives its lines to: the filter of one series, that of a portfolio, or a book.</summary>
internal interface ILineStream
{
    /// <summary>Refuses a position in the default units if the returns do not look like those.</summary>
    void CheckUnits();

    /// <summary>Takes in a line and writes the answer's members; or throws, having changed nothing.</summary>
    void Answer(Utf8JsonWriter json, string line, RiskRequest request);

    void Save(string path);
}
