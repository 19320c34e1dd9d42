using Parquet.Schema;
using Parquet.Serialization;

namespace SvFast.Data.Tests.Reading;

public class BinaryFormatTests
{
    public static byte[] Workbook() => new XlsxWriter()
        .Sheet("About", [["Title"], ["Made-up prices"]])
        .Sheet("Daily", XlsxWriter.Prices(1))
        .Sheet("Halved", XlsxWriter.Prices(0.5))
        .ToBytes();

    public static async Task<byte[]> ParquetAsync()
    {
        using MemoryStream stream = new();
        ParquetSchema schema = new(new DataField<double?>("Close"), new DataField<DateTime>("Date"));
        await ParquetSerializer.SerializeUntypedAsync(Records()!, schema, stream);
        return stream.ToArray();
    }

    [Fact]
    public void A_workbook_gives_its_first_sheet_with_data_or_the_one_named()
    {
        SeriesFile file = Inputs.Read(Workbook());
        Inputs.AssertHoldsThePrices(file.Single());
        Assert.Contains("--sheet", Assert.Single(file.Warnings));
        Assert.Equal(500.25, Inputs.Read(Workbook(), new() { Sheet = "halved" }).Single().FirstValue);
        Assert.Contains("'Daily'", Assert.Throws<DataFileException>(() => Inputs.Read(Workbook(), new() { Sheet = "Other" })).Message);
    }

    [Fact]
    public async Task A_Parquet_file_may_have_its_dates_last() => Inputs.AssertHoldsThePrices(Inputs.Read(await ParquetAsync()).Single());

    [Fact]
    public async Task A_binary_file_that_is_cut_short_is_refused()
    {
        byte[] gzip = File.ReadAllBytes(Inputs.Sample("plain.csv.gz"));
        foreach (byte[] whole in new[] { Workbook(), await ParquetAsync(), gzip, FormatSamples.Bytes("prices.xls") })
        {
            for (int length = 4; length < whole.Length; length += 1 + (whole.Length / 100))
            {
                Assert.Contains("cut short", Assert.Throws<DataFileException>(() => Inputs.Read(whole[..length])).Message);
            }
        }
    }

    private static List<Dictionary<string, object>> Records() =>
        [.. Inputs.Days.Zip(Inputs.Prices, (day, price) => new Dictionary<string, object> { ["Date"] = day, ["Close"] = price })];
}
