namespace SvFast.Simd;

/// <summary>Gauss-Hermite rules for the mean of a function of a standard normal.</summary>
internal static class GaussHermite
{
    public const float InnerNode5 = 1.35562618f, OuterNode5 = 2.85697001f;

    public static ReadOnlySpan<float> Nodes5 => [-OuterNode5, -InnerNode5, 0, InnerNode5, OuterNode5];

    public static ReadOnlySpan<float> Weights5 => [0.0112574113f, 0.222075922f, 0.533333333f, 0.222075922f, 0.0112574113f];

    public static ReadOnlySpan<float> Nodes7 => [-3.75043972f, -2.36675941f, -1.15440539f, 0, 1.15440539f, 2.36675941f, 3.75043972f];

    public static ReadOnlySpan<float> Weights7 =>
        [5.48268856e-4f, 0.030757124f, 0.240123179f, 0.457142857f, 0.240123179f, 0.030757124f, 5.48268856e-4f];
}
