using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Running;
using SvFast.Benchmarks;

Dictionary<string, Action<TextWriter>> reports = new()
{
    ["latency"] = TickLatency.Report,
    ["ticks"] = ModelTicks.Report,
    ["book"] = BookTimes.Report,
    ["arithmetic"] = ArithmeticLimit.Report,
    ["particles"] = FilterLimits.Report,
    ["tasks"] = BindingTasks.Answer,
    ["factorised-ticks"] = FactorisedFilterReport.Ticks,
    ["factorised-errors"] = FactorisedFilterReport.Errors,
};
if (args is [var name] && reports.TryGetValue(name, out Action<TextWriter>? report))
{
    report(Console.Out);
    return;
}

if (args is ["portfolios", var data])
{
    MarketPortfolios.AgainstBaselines(Path.Combine(data, "panels", "stocks-300-prices.csv"), Console.Out);
    MarketPortfolios.AgainstRefits(Path.Combine(data, "panels", "industries-10-returns.csv"), Console.Out);
    return;
}

if (args is ["market-ticks", var folder])
{
    ModelTicks.OnMarketData(Path.Combine(folder, "league"), Console.Out);
    return;
}

IConfig config = DefaultConfig.Instance.AddDiagnoser(MemoryDiagnoser.Default).AddColumn(StatisticColumn.Median);
BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args.Length == 0 ? ["--filter", "*"] : args, config);
