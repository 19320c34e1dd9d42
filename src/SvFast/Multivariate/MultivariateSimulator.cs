using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>Simulates a multivariate model from its <see cref="MultivariateLaw{V}"/>.</summary>
internal static class MultivariateSimulator
{
    /// <summary>Simulates one path, as the holdings of a portfolio with one typical deviation of each series.</summary>
    public static SimulatedMatrix Run(MultivariateParameters parameters, int length, long seed)
    {
        MultivariateStructure structure = parameters.Structure;
        RandomStream random = new(seed, RandomStream.Simulation);
        MultivariateLaw<ScalarLane> law = structure.CreateLaw<ScalarLane>();
        int series = structure.Series.Length;
        int count = structure.States;
        double[] returns = new double[length * series];
        double[] path = new double[length * count];
        ScalarLane[] Normals(int size) => [.. Enumerable.Range(0, size).Select(_ => (ScalarLane)(float)random.NextNormal())];
        ScalarLane[] states = Normals(count);
        var errors = new ScalarLane[structure.Shocks];
        var holdings = new ScalarLane[series];
        law.SetValues(parameters.Values);
        law.SetPortfolio(Array.ConvertAll(law.Scales, scale => 1 / scale), 1);
        law.DrawStationary(states);
        for (int t = 0; t < length; t++)
        {
            ScalarLane[] shocks = Normals(structure.Shocks);
            law.WriteErrors(shocks, errors);
            Array.Clear(holdings);
            law.AddHoldings(states, law.DrawSharedScale(random), errors, holdings);
            for (int i = 0; i < series; i++)
            {
                returns[(t * series) + i] = law.Scales[i] * Lanes.Get(holdings[i], 0);
            }

            for (int k = 0; k < count; k++)
            {
                path[(t * count) + k] = Lanes.Get(states[k], 0);
            }

            law.Drift(states, shocks);
            law.Diffuse(states, Normals(count));
        }

        return new(parameters, new(structure.Series, returns), path);
    }
}
