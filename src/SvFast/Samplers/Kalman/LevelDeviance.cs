namespace SvFast.Samplers;

/// <summary>−2 log likelihood as a function of the level m, up to a constant: Constant − 2 Score m + Precision m².</summary>
internal readonly record struct LevelDeviance(double Constant, double Score, double Precision)
{
    public static LevelDeviance operator +(LevelDeviance left, LevelDeviance right) =>
        new(left.Constant + right.Constant, left.Score + right.Score, left.Precision + right.Precision);

    public double At(double level) => Constant + (level * ((Precision * level) - (2 * Score)));
}
