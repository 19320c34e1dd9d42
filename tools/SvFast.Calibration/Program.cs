using SvFast;
using SvFast.Calibration;

const int Days = 500;
const double PlantedBias = 0.05;

int count = 2000;
if (args.Length > 1 || (args is [var text] && !(int.TryParse(text, out count) && count is >= 1000 and <= 1_000_000)))
{
    Console.Error.WriteLine("Give the number of replications, from 1000 to 1000000, or nothing for 2000.");
    return 2;
}

Console.WriteLine($"{count} replications of {Days} days each. P-values for the ranks' shape and mean, and their counts in twenty bins:");
(Sampler Sampler, string[] Models)[] plan =
[
    (Sampler.Guided, ["sv", "asv", "asv-t", "asv-g", "svml", "asv-su", "asv-su+m"]),
    (Sampler.GuidedBlock, ["asv"]),
    (Sampler.Mixture, ["sv", "asv", "asv-t", "svml"]),
];
List<RankTest> tests = [];
foreach ((Sampler sampler, string[] models) in plan)
{
    Console.WriteLine($"{sampler} sampler");
    tests.AddRange(models.SelectMany(model => Print(model, Replications.Run(model, sampler, count, Days))));
}

Console.WriteLine("Planted errors");
bool isUniform = RankTest.AllPass(tests);
bool catchesBias = !RankTest.AllPass(Print("bias", Replications.Run("asv", Sampler.Guided, count, Days, new() { RhoBias = PlantedBias })));
bool catchesJacobian =
    !RankTest.AllPass(Print("Jacobian", Replications.Run("asv", Sampler.Guided, count, Days, new() { DropsJacobian = true })));
Console.WriteLine(
    $"The ranks are {Not(isUniform)}uniform. A bias of {PlantedBias} in rho is {Not(catchesBias)}caught, "
    + $"and a dropped Jacobian is {Not(catchesJacobian)}caught.");
return isUniform && catchesBias && catchesJacobian ? 0 : 1;

static string Not(bool holds) => holds ? "" : "NOT ";

static RankTest[] Print(string model, RankTest[] tests)
{
    foreach (RankTest test in tests)
    {
        Console.WriteLine(
            $"{model,-9}{test.Parameter,-8}{test.ShapePValue,10:G2}{test.MeanPValue,10:G2}   {string.Join(' ', test.Counts)}");
    }

    return tests;
}
