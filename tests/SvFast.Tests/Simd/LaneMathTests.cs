using MathNet.Numerics.Distributions;
using SvFast.Simd;

namespace SvFast.Tests.Simd;

public class LaneMathTests
{
    private delegate V Function<V>(V x);

    [Fact]
    public void Scalar_functions_keep_their_error_bounds() => CheckBounds<ScalarLane>();

    [Fact]
    public void Vector_functions_keep_their_error_bounds() => CheckBounds<VectorLanes>();

    [Fact]
    public void Vector512_functions_keep_their_error_bounds() => CheckBounds<Lanes512>();

    [Fact]
    public void The_exponentials_clamp_and_the_logarithm_of_one_is_zero()
    {
        Assert.Equal(MathF.Pow(2, 60), Lanes.Get(LaneMath.Exp2<VectorLanes>(float.PositiveInfinity), 0));
        Assert.Equal(MathF.Pow(2, -60), Lanes.Get(LaneMath.Exp2<VectorLanes>(-1e30f), 0));
        Assert.Equal(MathF.Pow(2, -60), Lanes.Get(LaneMath.Exp2OfNegative<VectorLanes>(float.NegativeInfinity), 0));
        Assert.Equal(1, Lanes.Get(LaneMath.Exp2OfNegative<VectorLanes>(0f), 0));
        Assert.Equal(0, Lanes.Get(LaneMath.Log<VectorLanes>(1f), 0));
    }

    [Fact]
    public void A_long_sum_is_as_good_as_one_in_double_precision()
    {
        LaneSum<VectorLanes> sum = default;
        double exact = 0;
        RandomStream random = new(1, 0);
        for (int i = 0; i < 100_000; i++)
        {
            float term = (float)(10 + random.NextNormal());
            sum.Add(term);
            exact += term;
        }

        Assert.Equal(exact, sum[0], 1e-3);
    }

    private static void CheckBounds<V>()
        where V : unmanaged, ILanes<V>
    {
        Assert.InRange(WorstError<V>(LaneMath.Exp2, double.Exp2, u => 120 * (u - 0.5), relative: true), 0, 2.5e-7);
        Assert.InRange(WorstError<V>(LaneMath.Exp2OfNegative, double.Exp2, u => -60 * u, relative: true), 0, 3.1e-6);
        Assert.InRange(WorstError<V>(LaneMath.Log, Math.Log, u => Math.Exp(170 * (u - 0.5)), relative: true), 0, 3e-7);
        Assert.InRange(WorstError<V>(LaneMath.Log, Math.Log, u => 0.5 + (1.5 * u), relative: true), 0, 3e-7);
        Assert.InRange(
            WorstError<V>(z => LaneMath.NormalTail(z, out _), z => Normal.CDF(0, 1, -z), u => 18 * (u - 0.5), relative: true), 0, 1e-5);
        Assert.InRange(WorstError<V>(LaneMath.SinPi, double.SinPi, u => u - 0.5, relative: false), 0, 2.5e-7);
        Assert.InRange(WorstError<V>(LaneMath.CosPi, double.CosPi, u => u - 0.5, relative: false), 0, 2.5e-7);
    }

    private static double WorstError<V>(Function<V> function, Func<double, double> exact, Func<double, double> argument, bool relative)
        where V : unmanaged, ILanes<V>
    {
        const int Points = 1 << 18;
        double worst = 0;
        for (int i = 0; i < Points; i += V.Count)
        {
            V x = 0f;
            for (int lane = 0; lane < V.Count; lane++)
            {
                Lanes.At(ref x, lane) = (float)argument((i + lane + 0.5) / Points);
            }

            V y = function(x);
            for (int lane = 0; lane < V.Count; lane++)
            {
                double expected = exact(Lanes.Get(x, lane));
                worst = Math.Max(worst, Math.Abs(Lanes.Get(y, lane) - expected) / (relative ? Math.Abs(expected) : 1));
            }
        }

        return worst;
    }
}
