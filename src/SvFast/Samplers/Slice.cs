using SvFast.Simd;

namespace SvFast.Samplers;

internal static class Slice
{
    /// <summary>One move of Neal's (2003) slice sampler, which steps out by <paramref name="width"/> and then shrinks.</summary>
    public static double Move<T>(double x, double width, T state, Func<T, double, double> logDensity, RandomStream random)
    {
        const int Steps = 32, MaxShrinkages = 100;
        double height = logDensity(state, x) + Math.Log(random.NextUniform());
        double left = x - (width * random.NextUniform());
        double right = left + width;
        int leftSteps = (int)(Steps * random.NextUniform());
        int rightSteps = Steps - 1 - leftSteps;
        for (int step = 0; step < leftSteps && logDensity(state, left) > height; step++)
        {
            left -= width;
        }

        for (int step = 0; step < rightSteps && logDensity(state, right) > height; step++)
        {
            right += width;
        }

        for (int shrinkage = 0; shrinkage < MaxShrinkages; shrinkage++)
        {
            double candidate = left + ((right - left) * random.NextUniform());
            if (logDensity(state, candidate) > height)
            {
                return candidate;
            }

            if (candidate < x)
            {
                left = candidate;
            }
            else
            {
                right = candidate;
            }
        }

        return x;
    }
}
