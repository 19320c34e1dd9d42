using System.Text;

namespace SvFast.Data.Tests.Reading;

internal static class Inputs
{
    /// <summary>The prices that the samples hold, from 2024-01-11 to 2024-01-17.</summary>
    public static readonly double[] Prices = [1000.5, 1010.25, 995.75, 1020.5, 1234.5];

    public static readonly DateTime[] Days = [.. new[] { 11, 12, 15, 16, 17 }.Select(day => new DateTime(2024, 1, day))];

    public static string Sample(string name) => TestFiles.InRepository($"tests/SvFast.Data.Tests/Samples/input/{name}");

    public static SeriesFile ReadSample(string name, ReadOptions? options = null) => SeriesFile.Read(Sample(name), options);

    public static SeriesFile Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static SeriesFile Read(byte[] bytes, ReadOptions? options = null) => SeriesFile.ReadStream(new Pipe(bytes), "input", options);

    public static double[] Returns(string text, ReadOptions? options = null) => Read(text, options).Single().ToReturns().Values.ToArray();

    public static double[] LogReturns(double[] prices) => [.. prices.Zip(prices.Skip(1), (a, b) => 100 * Math.Log(b / a))];

    public static void AssertHoldsThePrices(Series series)
    {
        Assert.Equal((SeriesKind.Prices, Prices[0], "2024-01-11"), (series.Kind, series.FirstValue, series.FirstDate));
        Assert.Equal(LogReturns(Prices), series.ToReturns().Values.ToArray());
        Assert.Equal(Days[1..], series.ToReturns().Dates);
    }

    /// <summary>A stream that cannot seek, like standard input.</summary>
    private sealed class Pipe(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin loc) => throw new NotSupportedException();
    }
}
