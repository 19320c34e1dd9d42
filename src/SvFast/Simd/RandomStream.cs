namespace SvFast.Simd;

/// <summary>A chain's scalar random numbers: SplitMix64 (Steele, Lea and Flood, 2014). It also seeds the chain's lane.</summary>
internal sealed class RandomStream
{
    /// <summary>A stream for each use of a seed. Chains take those from zero up, so no two uses share numbers.</summary>
    public const long Simulation = -1, Particles = -2, Forecast = -3, Scenarios = -4, Evidence = -5, Knots = -6, Start = -7;

    public const long DefaultSeed = 1;

    /// <summary>The guided sampler's numbered proposals.</summary>
    public const long Proposals = -8;

    private const ulong GoldenGamma = 0x9e3779b97f4a7c15;

    private readonly ulong _origin;
    private ulong _state;

    public RandomStream(long seed, long stream)
    {
        _origin = Mix(Mix((ulong)seed + GoldenGamma) + (ulong)stream);
        _state = _origin;
    }

    /// <summary>Starts afresh on the <paramref name="index"/>th part of the stream, whatever has been drawn before.</summary>
    public void Seek(long index) => _state = Mix(_origin + Mix((ulong)index));

    public ulong NextBits()
    {
        _state += GoldenGamma;
        return Mix(_state);
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double NextUniform() => ((NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Standard normal, by the polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            double x = (2 * NextUniform()) - 1;
            double y = (2 * NextUniform()) - 1;
            double radiusSquared = (x * x) + (y * y);
            if (radiusSquared < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(radiusSquared) / radiusSquared);
            }
        }
    }

    /// <summary>The log of a gamma variate of unit rate (Marsaglia and Tsang, 2000), which a small shape does not underflow.</summary>
    public double NextLogGamma(double shape)
    {
        if (shape < 1)
        {
            return NextLogGamma(shape + 1) + (Math.Log(NextUniform()) / shape);
        }

        for (double d = shape - (1.0 / 3); ;)
        {
            double x = NextNormal();
            double root = 1 + (x / Math.Sqrt(9 * d));
            double logCube = 3 * Math.Log(root);
            if (root > 0 && Math.Log(NextUniform()) < (x * x / 2) + (d * (1 - (root * root * root) + logCube)))
            {
                return Math.Log(d) + logCube;
            }
        }
    }

    /// <summary>Metropolis and Hastings' decision. A ratio that is NaN is refused.</summary>
    public bool Accepts(double logRatio) => Math.Log(NextUniform()) < logRatio;

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }
}
