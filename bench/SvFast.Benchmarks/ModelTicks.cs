using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Data;

namespace SvFast.Benchmarks;

/// <summary>
/// Each model's tick beside that of asv. The models take turns over a short run of days, and each is given its fastest run, so other work
/// on the machine hardly shows.
/// </summary>
internal static class ModelTicks
{
    private const int Rounds = 200, Ticks = 200;

    /// <summary>Every preset, and risk with a measure, at parameters like a stock index's.</summary>
    public static void Report(TextWriter output)
    {
        double[] returns = Workload.Returns(Ticks);
        Compare([.. ModelRegistry.Presets.Select(name => PresetRow(name, returns)), MeasuredRow()], output);
    }

    /// <summary>asv and risk, each at its own fit to the closing prices of every file of a folder.</summary>
    public static void OnMarketData(string folder, TextWriter output)
    {
        foreach (string path in Directory.GetFiles(folder, "*.csv").Order(StringComparer.Ordinal))
        {
            double[] returns = SeriesFile.Read(path, new() { Column = "close" }).Single().ToReturns().Values.ToArray();
            Row FittedRow(SvModel model) =>
                new(model.Name, model.Fit(returns, new() { Sampler = Sampler.Guided }).CreateFilter(), returns[^Ticks..], Measures: null);

            output.WriteLine(Path.GetFileName(path));
            Compare([FittedRow(SvModel.Asv), FittedRow(SvModel.Risk)], output);
        }
    }

    private static void Compare(Row[] rows, TextWriter output)
    {
        string[] names = Array.ConvertAll(rows, row => row.Name);
        double[] fastest = Array.ConvertAll(names, _ => double.PositiveInfinity);
        long[] bytes = new long[names.Length];
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i < names.Length; i++)
            {
                long allocated = GC.GetAllocatedBytesForCurrentThread();
                fastest[i] = Math.Min(fastest[i], Microseconds(rows[i]));
                bytes[i] += GC.GetAllocatedBytesForCurrentThread() - allocated;
            }
        }

        double baseline = fastest[Array.IndexOf(names, SvModel.Asv.Name)];
        output.WriteLine($"{"model",-15}{"µs",9}{"over asv",10}{"bytes",9}");
        for (int i = 0; i < names.Length; i++)
        {
            output.WriteLine($"{names[i],-15}{fastest[i],9:F2}{fastest[i] / baseline,10:F2}{bytes[i],9}");
        }
    }

    private static Row PresetRow(string name, double[] returns)
    {
        var model = SvModel.FromName(name);
        return new(name, model.CreateFilter(Workload.ParametersOf(model), returns), returns, Measures: null);
    }

    /// <summary>The measure is like a stock index's range. It must agree with the returns, so the model simulates both.</summary>
    private static Row MeasuredRow()
    {
        SvModel model = SvModel.Risk with { Measure = MeasureKind.Range };
        SvParameters at = Workload.ParametersOf(SvModel.Risk)
            .With("m_bias", -0.6).With("m_sign", -0.1).With("m_size", 1).With("m_noise", 0.5);
        SimulatedSeries series = model.Simulate(at, Ticks);
        VolatilityFilter filter = model.CreateFilter(at, new MeasuredReturns(series.Returns, series.Measures));
        return new("risk, measure", filter, series.Returns.ToArray(), series.Measures.ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Microseconds(Row row)
    {
        (_, VolatilityFilter filter, double[] returns, double[]? measures) = row;
        long start = Stopwatch.GetTimestamp();
        for (int day = 0; day < returns.Length; day++)
        {
            _ = measures is null ? filter.Update(returns[day]) : filter.UpdateWithMeasure(returns[day], measures[day]);
            filter.GetRisk(0.01);
        }

        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / returns.Length;
    }

    private sealed record Row(string Name, VolatilityFilter Filter, double[] Returns, double[]? Measures);
}
