using Parquet;
using Parquet.Schema;
using Parquet.Serialization;
using static SvFast.Data.Tests.Reading.FormatSamples;

namespace SvFast.Data.Tests.Reading.Formats;

public class ParquetTests
{
    /// <summary>A file as Parquet.Net writes it.</summary>
    public static byte[] Write(DataField[] fields, object?[][] rows, ParquetOptions? options = null)
    {
        using MemoryStream stream = new();
        IDictionary<string, object?>[] records = [.. rows.Select(row => fields.Zip(row).ToDictionary(c => c.First.Name, c => c.Second))];
        ParquetSchema schema = new(fields);
        Task.Run(() => ParquetSerializer.SerializeUntypedAsync(records, schema, stream, options)).GetAwaiter().GetResult();
        return stream.ToArray();
    }

    [Theory]
    [InlineData("v2.parquet", 40, "2024-01-01", "2024-02-09", 97.63)]
    [InlineData("wide-decimal.parquet", 40, "2024-01-01", "2024-02-09", 97.63)]
    [InlineData("time.parquet", 40, "2024-01-02T09:30", "2024-01-02T10:09", 97.63)]
    [InlineData("y1899-long.parquet", 3000, "1896-05-26", "1904-08-12", 95.42887770654681)]
    [InlineData("naive-hourly.parquet", 120, "2024-03-08T00:00", "2024-03-12T23:00", 95.46)]
    public void A_sample_has_its_dates_and_values(string name, int values, string first, string last, double lastValue)
    {
        Series series = Read(name).Single();
        Assert.Equal((values, first, last, null), (series.ValueCount, series.FirstDate, series.LastDate, series.Problem));
        Assert.Equal(lastValue, series.LastValue!.Value, 1e-12);
    }

    [Theory]
    [InlineData("brotli-int96.parquet")]
    [InlineData("zstd-delta-text.parquet")]
    [InlineData("lz4-decimal256.parquet")]
    [InlineData("gzip-integer-decimal.parquet")]
    [InlineData("checksums.parquet")]
    [InlineData("structure.parquet")]
    public void Every_codec_and_encoding_gives_the_prices(string name)
    {
        Series series = Read(name).Single();
        Inputs.AssertHoldsThePrices(series);
        Assert.Equal(1, series.Missing);
    }

    [Theory]
    [InlineData("list.parquet", 2000, "'l'")]
    [InlineData("long-text-dictionary.parquet", 3000, "'Remark'")]
    [InlineData("long-text-plain.parquet", 3000, "'Remark'")]
    public void A_column_that_unpacks_to_gigabytes_is_left_packed(string name, int values, string column)
    {
        SeriesFile? file = null;
        Assert.InRange(Allocated(() => file = Read(name)), 0, 20 << 20);
        Assert.Equal(values, file!.Single().ValueCount);
        Assert.Contains(file.Notes, note => note.StartsWith("Not read", StringComparison.Ordinal) && note.Contains(column));
    }

    [Fact]
    public void A_changed_value_fails_its_checksum()
    {
        byte[] bytes = Bytes("checksums.parquet");
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(995.75))]++;
        Assert.Contains("damaged", Refusal(bytes));
    }

    [Fact]
    public void A_valid_file_that_cannot_be_read_is_refused_by_its_cause()
    {
        Assert.Contains("only lists or maps ('closes')", Refusal(Bytes("only-lists.parquet")));
        Assert.Contains("encrypted", Refusal([.. "PARE"u8, 1, 2, 3, .. "PARE"u8]));

        // The codec is the field after a chunk's path in the schema.
        byte[] bytes = Bytes("checksums.parquet");
        bytes[bytes.AsSpan().IndexOf("Close\u0015\0"u8) + 6] = 2 * 3;
        Assert.Contains("LZO compression in 'Close'", Refusal(bytes));
    }

    [Fact]
    public void A_record_with_text_and_no_number_is_a_missing_value()
    {
        double?[] returns = [null, 0.5, -1.5, null, null, 0.25, -0.75];
        DataField[] fields = [new DataField<double?>("return"), new DataField<string>("remark")];
        SeriesFile file = Inputs.Read(Write(fields, [.. returns.Select((value, t) => new object?[] { value, new string('x', t + 1) })]));
        Assert.Empty(file.Warnings);
        Assert.Equal(returns.Select(value => value ?? double.NaN), file.Single().ToReturns().Values.ToArray());
    }

    [Fact]
    public void The_two_levels_of_a_data_frames_columns_give_the_tickers()
    {
        string[] names = ["('Close', 'A')", "('Close', 'B.DE')", "('Open', 'A')", "('Open', 'B.DE')"];
        object?[][] rows = [.. Inputs.Prices.Select(price => new object?[] { price, 2 * price, price + 1, (2 * price) + 1 })];
        SeriesFile file = Inputs.Read(Write([.. names.Select(name => new DataField<double>(name))], rows));
        Assert.Equal([("A", 1000.5), ("B.DE", 2001)], file.Series.Select(series => (series.Name, series.FirstValue!.Value)));
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(1, true)]
    [InlineData(0, false)]
    [InlineData(-5, false)]
    [InlineData(-21, false)]
    public void Days_that_UTC_makes_one_too_early_are_warned_of(int hoursBeforeMidnight, bool warns)
    {
        IEnumerable<DateTime> weekdays = Enumerable.Range(0, 15).Select(t => new DateTime(2024, 1, 1).AddDays(t + (2 * (t / 5))));
        object?[][] rows = [.. weekdays.Select((day, t) => new object?[] { day.AddHours(-hoursBeforeMidnight), 100.5 + t })];
        SeriesFile file = Inputs.Read(Write([new DataField<DateTime>("Date"), new DataField<double>("Close")], rows));
        Assert.Equal(warns, file.Warnings.Any(warning => warning.Contains("one day early")));
    }

    [Fact]
    public void Names_that_are_numbers_are_never_taken_for_values()
    {
        byte[] bytes = Write([new DataField<double>("7203")], [.. Inputs.Prices.Select(price => new object?[] { price })]);
        Series series = Inputs.Read(bytes).Single();
        Assert.Equal(("7203", 5), (series.Name, series.ValueCount));
    }
}
