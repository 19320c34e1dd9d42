using System.Diagnostics;
using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tables;

/// <summary>How the exact sampler fares with a table, on one vector of chains.</summary>
internal sealed record Trial(double Acceptance, double Inefficiency, double EssPerSecond)
{
    private const int Warmup = 150, Sweeps = 4000;

    public static Trial Run(SvModel model, double[] returns, NormalMixture table)
    {
        PreparedSeries series = model.Prepare(returns);
        Parameter[] parameters = model.Parameters;
        int chains = LaneWidths.Widest.Count();
        ChainBlock block = new SamplerSettings(model.Specification, returns.Length, Sampler.Mixture, table)
            .CreateBlocks(LaneWidths.Widest, FitOptions.DefaultSeed, chains, Warmup)[0];
        double[][] draws = Array.ConvertAll(parameters, _ => new double[chains * Sweeps]);
        Enumerable.Range(0, chains).ToList().ForEach(chain => block.Load(chain, series.Values, series.Scale));
        long started = 0;
        for (int sweep = -Warmup; sweep < Sweeps; sweep++)
        {
            started = sweep == 0 ? Stopwatch.GetTimestamp() : started;
            block.Sweep();
            for (int k = 0; sweep >= 0 && k < chains * parameters.Length; k++)
            {
                draws[k / chains][(k % chains * Sweeps) + sweep] = block.Chains[k % chains].Current.Parameters[parameters[k / chains]];
            }
        }

        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        double ess = draws.Min(own => Convergence.Of(new(own, chains), new(own), []).Ess ?? 0);
        return new(block.Chains.Average(chain => chain.PathAcceptance), chains * Sweeps / ess, ess / seconds);
    }
}
