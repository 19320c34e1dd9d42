namespace SvFast.Kernels;

/// <summary>−2 log likelihood as a function of the level m, up to a constant: Constant − 2 Pull m + Precision m².</summary>
internal readonly record struct LevelDeviance(double Constant, double Pull, double Precision)
{
    public static LevelDeviance operator +(LevelDeviance left, LevelDeviance right) =>
        new(left.Constant + right.Constant, left.Pull + right.Pull, left.Precision + right.Precision);

    public double At(double level) => Constant + (level * ((Precision * level) - (2 * Pull)));
}
