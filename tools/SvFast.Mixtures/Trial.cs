using System.Diagnostics;
using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tables;

/// <summary>The exact mixture sampler's efficiency with a given table, measured on one vector of chains.</summary>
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
        for (int chain = 0; chain < chains; chain++)
        {
            block.Load(chain, series.Values, series.Scale);
        }

        for (int sweep = 0; sweep < Warmup; sweep++)
        {
            block.Sweep();
        }

        long started = Stopwatch.GetTimestamp();
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            block.Sweep();
            for (int p = 0; p < parameters.Length; p++)
            {
                for (int chain = 0; chain < chains; chain++)
                {
                    draws[p][(chain * Sweeps) + sweep] = block.Chains[chain].Current.Parameters[parameters[p]];
                }
            }
        }

        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        double ess = draws.Min(own => Convergence.Of(new(own, chains), new(own), []).Ess ?? 0);
        return new(block.Chains.Average(chain => chain.PathAcceptance), chains * Sweeps / ess, ess / seconds);
    }
}
