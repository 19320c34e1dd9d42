using System.Globalization;

namespace SvFast.Testing;

internal static class TestFiles
{
    public static string Repository { get; } = FindRepository();

    /// <summary>
    /// A file of real market data. These cannot be redistributed, so they live outside the repository, in the folder that SVFAST_DATA
    /// names or else in ../shared/data. Without them the calling test is skipped.
    /// </summary>
    public static string Market(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable("SVFAST_DATA") ?? Path.Combine(Repository, "..", "shared", "data");
        string path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Assert.SkipUnless(File.Exists(path), $"The market data file {relativePath} is not here; set SVFAST_DATA.");
        return path;
    }

    /// <summary>The second column of a market data file.</summary>
    public static double[] MarketReturns(string relativePath) =>
        [.. File.ReadLines(Market(relativePath)).Skip(1).Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture))];

    /// <summary>A market data file of a date and a return for each series.</summary>
    public static ReturnMatrix MarketPanel(string relativePath)
    {
        string[][] rows = [.. File.ReadLines(Market(relativePath)).Select(line => line.Split(','))];
        double[] values = [.. rows[1..].SelectMany(row => row[1..]).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        return new(rows[0][1..], values)
        {
            Dates = [.. rows[1..].Select(row => DateTime.Parse(row[0], CultureInfo.InvariantCulture))],
        };
    }

    public static string InRepository(string relativePath) => Path.Combine(Repository, relativePath);

    private static string FindRepository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "SvFast.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new DirectoryNotFoundException("The tests must run from inside the repository.");
    }
}
