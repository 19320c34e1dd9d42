using Parquet;
using Parquet.Schema;
using static System.FormattableString;
using static SvFast.Data.Tests.Reading.FormatSamples;

namespace SvFast.Data.Tests.Reading.Formats;

public class FormatPropertyTests
{
    [Fact]
    public void A_series_survives_any_format_in_any_container()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Random random = new(seed);
            DateTime start = new DateTime(1980, 1, 1).AddDays(random.Next(15_000));
            double level = 1000;
            DateTime[] days = [.. Enumerable.Range(0, random.Next(15, 60)).Select(i => start.AddDays(i))];
            double[] prices = Array.ConvertAll(days, _ => Math.Round(level += (20 * random.NextDouble()) - 10, 2));
            byte[] bytes = Pack(random, random.Next(5) switch
            {
                0 => Xlsx(random, days, prices),
                1 => Parquet(random, days, prices),
                2 => Utf8(JsonTests.Fill(Pick(random, JsonTests.Shapes), days, prices)),
                3 => Xls(random, days, prices),
                _ => TabsAndSpaces(random, days, prices),
            });

            Exception? failure = Record.Exception(() =>
            {
                ReturnSeries returns = Inputs.Read(bytes).Single().ToReturns();
                Assert.Equal(Inputs.LogReturns(prices), returns.Values.ToArray());
                Assert.Equal(days[1..], returns.Dates);
            });
            Assert.True(failure is null, $"Seed {seed}: {failure}");
        }
    }

    [Fact]
    public void Damage_to_any_format_is_read_or_refused_in_little_memory()
    {
        Slow.Skip();
        byte[][] samples =
        [
            .. Directory.GetFiles(Path("")).Order(StringComparer.Ordinal).Select(File.ReadAllBytes).Where(bytes => bytes.Length < 10_000),
            .. JsonTests.Shapes.Select(shape => Utf8(JsonTests.Fill(shape, Inputs.Days, Inputs.Prices))),
        ];
        Random random = new(1);
        for (int trial = 0; trial < 1200; trial++)
        {
            byte[] bytes = [.. Pick(random, samples)];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] = Pick(random, (byte)random.Next(256), Pick(random, "\0[]{},:1"u8.ToArray()));
            }

            Exception? failure = null;
            long allocated = Allocated(() => failure = Record.Exception(() => Inputs.Read(bytes)));
            Assert.True(failure is null or DataFileException && allocated < 64 << 20, $"Trial {trial}: {allocated} bytes, {failure}");
        }
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static byte[] Pack(Random random, byte[] bytes) => random.Next(4) switch
    {
        0 => Zip(("readme.txt", [1]), ("prices", bytes)),
        1 when random.Next(1, bytes.Length) is var cut => [.. Gzip(bytes[..cut]), .. Gzip(bytes[cut..]), .. new byte[random.Next(20)]],
        _ => bytes,
    };

    private static byte[] Xlsx(Random random, DateTime[] days, double[] prices)
    {
        XlsxWriter writer = new()
        {
            Uses1904 = random.Next(2) == 0,
            SharesStrings = random.Next(2) == 0,
            IsImplicit = random.Next(2) == 0,
            DateFormat = Pick<object>(random, 14, 22, 31, 58, "yyyy\\-mm\\-dd", "[$-409]d-mmm-yy;@"),
        };
        object format = Pick<object>(random, 0, 4, 10, "0.0%", "0.00\"%\"", "#,##0.00\\ \"USD\"");
        double scale = format is 10 or "0.0%" ? 0.01 : 1;
        object?[][] rows =
        [
            .. Pick<object?[][]>(random, [], [["A title"], []]),
            ["Date", "Close"],
            .. days.Zip(prices, (day, price) => new object?[] { day, new XlsxWriter.Formatted(scale * price, format), null }),
        ];
        return writer.Sheet("Old", XlsxWriter.Prices(1), Pick(random, "hidden", "veryHidden")).Sheet("Data", rows).ToBytes();
    }

    /// <summary>The bare records of Excel 2, with dates as serials in either system.</summary>
    private static byte[] Xls(Random random, DateTime[] days, double[] prices)
    {
        const byte Number = 3, Label = 4, Start = 9, End = 10, DateSystem = 0x22;
        static byte[] Record(byte kind, params byte[] content) => [kind, 0, (byte)content.Length, 0, .. content];
        static byte[] Cell(byte kind, int row, byte column, byte[] value) => Record(kind, [(byte)row, 0, column, 0, 0, 0, 0, .. value]);
        bool uses1904 = random.Next(2) == 0;
        byte[] Row(DateTime day, int t) =>
        [
            .. Cell(Number, t + 1, 0, BitConverter.GetBytes(day.ToOADate() - (uses1904 ? 1462 : 0))),
            .. Cell(Number, t + 1, 1, BitConverter.GetBytes(prices[t])),
        ];
        return
        [
            .. Record(Start, 2, 0, 0x10, 0),
            .. Record(DateSystem, Convert.ToByte(uses1904), 0),
            .. Cell(Label, 0, 0, [4, .. "Date"u8]),
            .. Cell(Label, 0, 1, [5, .. "Close"u8]),
            .. days.SelectMany(Row),
            .. Record(End),
        ];
    }

    private static byte[] Parquet(Random random, DateTime[] days, double[] prices)
    {
        (DataField Field, Func<DateTime, object> Of) date = Pick<(DataField, Func<DateTime, object>)>(
            random,
            (new DataField<DateTime>("Date"), day => day),
            (new DateTimeDataField("Date", DateTimeFormat.Date), day => day),
            (new DataField<int>("Date"), day => (10_000 * day.Year) + (100 * day.Month) + day.Day),
            (new DataField<string>("Date"), day => Invariant($"{day:yyyy-MM-dd}")));
        (DataField Field, Func<double, object> Of) close = Pick<(DataField, Func<double, object>)>(
            random,
            (new DataField<double?>("Close"), price => price),
            (new DataField<float>("Close"), price => (float)price),
            (new DataField<decimal>("Close"), price => (decimal)price));
        ParquetOptions options = new()
        {
            CompressionMethod =
                Pick(random, CompressionMethod.None, CompressionMethod.Snappy, CompressionMethod.Gzip, CompressionMethod.Zstd),
            CompressionLevel = System.IO.Compression.CompressionLevel.Fastest,
        };
        return ParquetTests.Write(
            [date.Field, close.Field], [.. days.Zip(prices, (day, price) => new[] { date.Of(day), close.Of(price) })], options);
    }

    private static byte[] TabsAndSpaces(Random random, DateTime[] days, double[] prices)
    {
        string Gap() => random.Next(8) > 0 ? "\t" : Pick(random, "   ", "\t\t", " \t");
        return Utf8("Date\tClose\n" + string.Concat(days.Zip(prices, (day, price) => Invariant($"{day:yyyy-MM-dd}{Gap()}{price}\n"))));
    }
}
