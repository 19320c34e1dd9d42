using System.Numerics.Tensors;
using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Tests.Simd;

/// <summary>The library calls that the engine's bits rest on, beside scalar arithmetic, at lengths that reach every vector width.</summary>
public class SpanArithmeticTests
{
    [Fact]
    public void Element_wise_operations_have_the_bits_of_scalar_ones()
    {
        RandomStream random = new(1, 0);
        for (int length = 0; length <= 150; length++)
        {
            double a = random.NextNormal();
            double[] x = [.. Enumerable.Range(0, length).Select(_ => Math.Exp(random.NextNormal()))];
            double[] y = [.. Enumerable.Range(0, length).Select(_ => random.NextNormal())];
            double[] result = [.. y, 7];
            Moments.AddScaled(a, x, result);
            Assert.Equal([.. x.Zip(y, (left, right) => right + (a * left)), 7], result);

            result = new double[length];
            TensorPrimitives.Divide<double>(x, a, result);
            Assert.Equal(x.Select(value => value / a), result);
            TensorPrimitives.Divide<double>(a, x, result);
            Assert.Equal(x.Select(value => a / value), result);
            TensorPrimitives.Sqrt<double>(x, result);
            Assert.Equal(x.Select(Math.Sqrt), result);
        }
    }
}
