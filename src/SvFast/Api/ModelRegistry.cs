using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.States;

namespace SvFast;

/// <summary>
/// The one list of the observation models and state equations that users can choose, and the names of their combinations.
/// </summary>
internal static class ModelRegistry
{
    private const string RiskName = "risk";

    private static readonly (ErrorLaw Law, ObservationModel Model)[] Laws =
    [
        (ErrorLaw.Normal, NormalErrors.Instance),
        (ErrorLaw.StudentT, StudentTErrors.Instance),
        (ErrorLaw.NormalLogNormal, LogNormalErrors.Instance),
        (ErrorLaw.DirichletProcess, DirichletErrors.Instance),
        (ErrorLaw.JohnsonSu, JohnsonSuErrors.Instance),
    ];

    /// <summary>The names that help texts list.</summary>
    public static string[] Presets { get; } =
    [
        "sv", "asv", "sv-t", "asv-t", "sv-g", "asv-g", "svm", "svml", "sv-boxcox", "asv-boxcox", "superposition", "sv-dp", "asv-dp",
        "sv-su", "asv-su", RiskName,
    ];

    /// <summary>The basic model.</summary>
    public static Specification Sv { get; } = new(NormalErrors.Instance, Autoregression.Instance);

    /// <summary>The model that is recommended for the risk of daily returns.</summary>
    public static Specification Risk { get; } =
        Sv with { Observation = JohnsonSuErrors.Instance, HasLeverage = true, Priors = Priors.Daily };

    public static ObservationModel Observation(ErrorLaw law) => Array.Find(Laws, entry => entry.Law == law).Model;

    public static ErrorLaw LawOf(ObservationModel model) => Array.Find(Laws, entry => entry.Model == model).Law;

    public static StateEquation State(int components, bool boxCox)
    {
        StateEquation sum = components == 1 ? Autoregression.Instance : new Superposition(components);
        return boxCox ? new BoxCoxState(sum) : sum;
    }

    /// <summary>The model of this name, with two components if it has several.</summary>
    public static Specification Parse(string name)
    {
        if (name == RiskName)
        {
            return Risk;
        }

        string[] words = (name ?? "").Split('-');
        Specification model = Sv with
        {
            HasLeverage = words[0] is "asv" or "svml" or "superposition",
            InMean = words[0] is "svm" or "svml",
            State = State(words[0] == "superposition" ? 2 : 1, words[^1] == "boxcox"),
        };
        return Laws.Select(entry => model with { Observation = entry.Model }).FirstOrDefault(one => one.Name == name)?.Supported()
            ?? throw Guard.Argument(nameof(name), $"There is no model '{name}'; choose one of {string.Join(", ", Presets)}.");
    }
}
