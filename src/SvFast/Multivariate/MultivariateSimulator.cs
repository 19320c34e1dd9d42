using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>Simulates a multivariate model from its <see cref="MultivariateLaw{V}"/>.</summary>
internal static class MultivariateSimulator
{
    /// <summary>Simulates one path. A series' return is found as that of a portfolio which holds it alone.</summary>
    public static SimulatedMatrix Run(MultivariateParameters parameters, int length, long seed)
    {
        MultivariateStructure structure = parameters.Structure;
        RandomStream random = new(seed, RandomStream.Simulation);
        MultivariateLaw<ScalarLane> law = structure.CreateLaw<ScalarLane>();
        int series = structure.Series.Length;
        int count = structure.States;
        double[] returns = new double[length * series];
        double[] path = new double[length * count];
        double[] weights = new double[series];
        ScalarLane[] Normals(int size) => [.. Enumerable.Range(0, size).Select(_ => (ScalarLane)(float)random.NextNormal())];
        ScalarLane[] states = Normals(count);
        var exposures = new ScalarLane[structure.Shocks];
        law.SetValues(parameters.Values);
        law.DrawStationary(states);
        for (int t = 0; t < length; t++)
        {
            ScalarLane[] shocks = Normals(structure.Shocks);
            float scale = law.DrawSharedScale(random);
            for (int i = 0; i < series; i++)
            {
                weights[i] = 1;
                law.SetPortfolio(weights, law.Scales[i]);
                law.Project(states, scale, exposures);
                ScalarLane sum = LaneAlgebra.Dot<ScalarLane>(exposures, shocks) + LaneAlgebra.Dot<ScalarLane>(exposures, law.Beta);
                returns[(t * series) + i] = law.Scales[i] * Lanes.Get(sum, 0);
                weights[i] = 0;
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
