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
bool isUniform = RankTest.AllPass(
    [.. ((string[])["sv", "asv", "asv-t", "svml"]).SelectMany(model => Print(model, Replications.Run(model, count, Days)))]);
bool isCaught = !RankTest.AllPass(Print("planted", [Replications.Run("asv", count, Days, PlantedBias)[^1]]));
Console.WriteLine(
    $"The ranks are {(isUniform ? "" : "NOT ")}uniform, and a bias of {PlantedBias} in rho is {(isCaught ? "" : "NOT ")}caught.");
return isUniform && isCaught ? 0 : 1;

static RankTest[] Print(string model, RankTest[] tests)
{
    foreach (RankTest test in tests)
    {
        Console.WriteLine(
            $"{model,-8}{test.Parameter,-6}{test.ShapePValue,10:G2}{test.MeanPValue,10:G2}   {string.Join(' ', test.Counts)}");
    }

    return tests;
}
