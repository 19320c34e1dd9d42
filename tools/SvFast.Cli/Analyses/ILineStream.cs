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
}
