namespace SvFast.Data.Reading;

/// <summary>The sizes beyond which a file is refused, so that time and memory stay bounded.</summary>
internal static class Limits
{
    public const int Bytes = 256 << 20;
    public const int Rows = 5_000_000;
    public const int Columns = 20_000;
    public const int Cells = 30_000_000;
    public const int LineLength = 1_000_000;

    public static void Check(long size, int limit, string unit, ReadContext context)
    {
        if (size > limit)
        {
            throw context.Error(FormattableString.Invariant($"the limit of {limit:N0} {unit} is exceeded. Split the file or cut it down."));
        }
    }
}
