using SvFast.Simd;

namespace SvFast.Samplers;

internal static class Slice
{
    /// <summary>One move of Neal's (2003) slice sampler, which steps out by <paramref name="width"/> and then shrinks.</summary>
    public static double Move<T>(double x, double width, T state, Func<T, double, double> logDensity, RandomStream random)
    {
        const int Steps = 32, Shrinks = 100;
        double height = logDensity(state, x) + Math.Log(random.NextUniform());
        double left = x - (width * random.NextUniform());
        double right = left + width;
        int leftSteps = (int)(Steps * random.NextUniform());
        int rightSteps = Steps - 1 - leftSteps;
        while (leftSteps-- > 0 && logDensity(state, left) > height)
        {
            left -= width;
        }

        while (rightSteps-- > 0 && logDensity(state, right) > height)
        {
            right += width;
        }

        for (int shrink = 0; shrink < Shrinks; shrink++)
        {
            double candidate = left + ((right - left) * random.NextUniform());
            if (logDensity(state, candidate) > height)
            {
                return candidate;
            }

            (left, right) = candidate < x ? (candidate, right) : (left, candidate);
        }

        return x;
    }
}
