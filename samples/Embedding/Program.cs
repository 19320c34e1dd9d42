using SvFast;
using SvFast.Data;

// A simulated series stands in for a history and the ticks that follow it.
ReadOnlySpan<double> returns = SvModel.Asv.Simulate(new SvParameters(mu: 0, phi: 0.97, sigma: 0.2, rho: -0.6), length: 1505).Returns;
DirectoryInfo folder = Directory.CreateTempSubdirectory();
string fitPath = Path.Combine(folder.FullName, "fit.json");
string statePath = Path.Combine(folder.FullName, "state.json");

// Overnight: fit and save.
SvFit fit = SvModel.Risk.Fit(returns[..1500]);
Console.WriteLine(fit);
FitFile.Save(fit, fitPath);

// In the morning: load, and follow the market. Nothing in the library allocates here.
VolatilityFilter filter = FitFile.Load(fitPath).CreateFilter();
foreach (double tick in returns[1500..])
{
    filter.Update(tick);
    RiskMeasure risk = filter.GetRisk(0.01);
    Console.WriteLine(
        $"return {tick,6:F2}   volatility {filter.Volatility:F2}   VaR {risk.ValueAtRisk:F2}   ES {risk.ExpectedShortfall:F2}");
}

// What if the market fell by 5%?
VolatilityFilter shocked = filter.Clone();
shocked.Update(-5);
Console.WriteLine($"after a fall of 5%, VaR would be {shocked.GetRisk(0.01).ValueAtRisk:F2}");

// Across a restart, the filter goes on exactly where it was.
FilterFile.Save(filter, statePath);
Console.WriteLine($"restored after {FilterFile.Load(statePath).Count} ticks");
folder.Delete(recursive: true);
