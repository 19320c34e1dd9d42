using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;
using SvFast.States;

namespace SvFast.Tests.Kernels;

/// <summary>A random problem for one lane, in double precision, with the naive formulas that the kernels are tested against.</summary>
internal sealed class LaneCase
{
    public LaneCase(int length, int lane, NormalMixture mixture)
    {
        RandomStream random = new(length, lane);
        double Between(double lower, double upper) => lower + ((upper - lower) * random.NextUniform());
        Parameters = new(Between(-1, 1), Between(-0.5, 0.995), Between(0.05, 0.6), lane == 1 ? 0 : Between(-0.95, 0.5))
        {
            Beta = lane % 4 == 2 ? (float)Between(-1, 1) : 0,
        };

        // Lanes differ in length, and have missing days, zeros and tiny returns planted.
        Length = Math.Max(1, length - (lane % 3));
        Returns = new double[length + 2];
        Path = new double[length + 2];
        FixedModel model = SvModel.Asv.Specification.At(Parameters);
        PathState start = Simulator.Stationary(model, random);
        Simulator.Run(model, start, new(MeanEquation.Zero), VarianceRegressors.None.Track(), random, Returns, Path);
        for (int t = 0; t < Path.Length; t++)
        {
            double u = random.NextUniform();
            Returns[t] = t >= Length || u < 0.15 ? double.NaN : u < 0.18 ? 0 : u < 0.21 ? -1e-300 : (float)Returns[t];
            Path[t] = (float)(Path[t] - Parameters.Mu);
        }

        Indicators = Array.ConvertAll(Path, _ => (int)Between(0, mixture.Components.Count));
        Uniforms = Array.ConvertAll(Path, _ => (double)(float)Between(0.001, 0.999));
        Normals = Array.ConvertAll(Path, _ => (double)(float)random.NextNormal());
    }

    public SvParameters Parameters { get; }

    public int Length { get; }

    public double[] Returns { get; }

    /// <summary>h − μ.</summary>
    public double[] Path { get; }

    public int[] Indicators { get; }

    public double[] Uniforms { get; }

    public double[] Normals { get; }

    public bool IsObserved(int t) => !double.IsNaN(Returns[t]);

    public double LogSquare(int t) => Math.Max(-17, Math.Log(Returns[t] * Returns[t]));

    public double Sign(int t) => Math.CopySign(1, Returns[t]);

    public double Standardised(int t, double x) => IsObserved(t) ? Returns[t] * Math.Exp(-(Parameters.Mu + x) / 2) : 0;

    public double Shock(int t, double x) => IsObserved(t) ? Standardised(t, x) - Parameters.Beta : 0;

    public double NoiseVariance(int t, SvParameters at) => at.Sigma * at.Sigma * (IsObserved(t) ? 1 - (at.Rho * at.Rho) : 1);
}

/// <summary>A case in each lane, laid out for the kernels.</summary>
internal sealed class LaneCases<V>
    where V : unmanaged, ILanes<V>
{
    public LaneCases(int length, NormalMixture mixture)
    {
        Cases = [.. Enumerable.Range(0, V.Count).Select(lane => new LaneCase(length, lane, mixture))];
        Returns = new(length);
        Indicators = new V[Returns.Count];
        Dynamics<V> dynamics = default;
        foreach ((int lane, LaneCase one) in Cases.Index())
        {
            Returns.Load(lane, one.Returns.AsSpan(0, one.Length), scale: 1);
            dynamics.Set(lane, Autoregression.Instance, one.Parameters, logScale: 0);
            for (int t = 0; t < Indicators.Length; t++)
            {
                Lanes.IntAt(ref Indicators[t], lane) = one.Indicators[t];
            }
        }

        Dynamics = dynamics;
    }

    public LaneCase[] Cases { get; }

    public ReturnLanes<V> Returns { get; }

    public Dynamics<V> Dynamics { get; }

    public V[] Indicators { get; }

    public V[] Pack(Func<LaneCase, double[]> values)
    {
        var packed = new V[Returns.Count + 1];
        for (int t = 0; t < packed.Length; t++)
        {
            foreach ((int lane, LaneCase one) in Cases.Index())
            {
                Lanes.At(ref packed[t], lane) = (float)values(one)[t];
            }
        }

        return packed;
    }
}
