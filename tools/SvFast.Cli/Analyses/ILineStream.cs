using System.Text.Json;
using SvFast.Cli.Options;

namespace SvFast.Cli.Analyses;

/// <summary>What <c>stream</c> gives its lines to: the filter of one series, that of a portfolio, or a book.</summary>
internal interface ILineStream
{
    /// <summary>Refuses a position whose units do not suit the returns.</summary>
    void CheckUnits(ChosenPosition position);

    /// <summary>Takes in a line and writes the answer's members; or throws, having changed nothing.</summary>
    void Answer(Utf8JsonWriter json, string line, RiskRequest request);

    void Save(string path);

    /// <summary>
    /// Notes the state as it is now. The result is given the first few of the lines that were taken since, and saves the state as it was
    /// after those. The stream cannot go on after that.
    /// </summary>
    Action<string[]> Checkpoint(string path, RiskRequest request);
}
