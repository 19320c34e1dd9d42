namespace SvFast.Fitting;

/// <summary>A growing table with a column for each quantity, chain after chain. Chains may be written from different threads.</summary>
internal sealed class DrawStore(int columns, int chains)
{
    public double[][] Columns { get; } = [.. Enumerable.Repeat<double[]>([], columns)];

    public int Capacity { get; private set; }

    /// <summary>Makes room for exactly <paramref name="draws"/> draws per chain.</summary>
    public void Grow(int draws)
    {
        foreach (ref double[] column in Columns.AsSpan())
        {
            double[] grown = new double[chains * draws];
            for (int c = 0; c < chains; c++)
            {
                Array.Copy(column, c * Capacity, grown, c * draws, Capacity);
            }

            column = grown;
        }

        Capacity = draws;
    }

    /// <summary>Keeps every second draw of each chain, ending with its last.</summary>
    public void Halve()
    {
        int half = Capacity / 2;
        foreach (ref double[] column in Columns.AsSpan())
        {
            double[] halved = new double[chains * half];
            for (int k = 0; k < halved.Length; k++)
            {
                halved[k] = column[(k / half * Capacity) + (Capacity % 2) + (2 * (k % half)) + 1];
            }

            column = halved;
        }

        Capacity = half;
    }

    public void Write(int chain, int draw, ReadOnlySpan<double> row)
    {
        for (int k = 0; k < row.Length; k++)
        {
            Columns[k][(chain * Capacity) + draw] = row[k];
        }
    }
}
