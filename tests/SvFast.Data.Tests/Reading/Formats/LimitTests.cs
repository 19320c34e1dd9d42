using SvFast.Data.Reading;
using static SvFast.Data.Tests.Reading.FormatSamples;

namespace SvFast.Data.Tests.Reading.Formats;

public class LimitTests
{
    [Fact]
    public void Text_past_the_limit_on_cells_is_refused_before_it_is_split()
    {
        byte[] bytes = Utf8(Repeat("1,", 5999) + "1\n" + Repeat("1\n", Limits.Cells / 6000));
        Assert.InRange(Allocated(() => AssertNames("30,000,000 cells", bytes)), 0, 8 << 20);
        Assert.InRange(Allocated(() => AssertNames("20,000 columns", Utf8(Repeat("1,", Limits.Columns) + "1\n"))), 0, 8 << 20);
    }

    [Theory]
    [InlineData("<row r='5000001'><c><v>1</v></c></row>", "5,000,000 rows")]
    [InlineData("<row r='9'><c r='ACOG9'><v>1</v></c></row>", "20,000 columns")]
    [InlineData("<row r='1832'><c r='XFD1832'><v>1</v></c></row>", "30,000,000 cells")]
    public void A_sheet_past_a_limit_is_refused(string row, string limit) =>
        AssertNames(limit, new XlsxWriter().Sheet("Data", XlsxWriter.Prices(1), moreRows: row).ToBytes());

    [Fact]
    public void A_cell_that_is_too_long_is_refused() => AssertNames(
        "1,000,000 characters in a cell", new XlsxWriter().Sheet("Data", [[new string('x', Limits.LineLength + 1)]]).ToBytes());

    [Fact]
    public void Nesting_past_the_limit_is_refused()
    {
        string deep = Repeat("<a>", Limits.Depth + 1) + Repeat("</a>", Limits.Depth + 1);
        AssertNames("64 levels", new XlsxWriter().Sheet("Data", [], moreRows: deep).ToBytes());
        AssertNames("64 levels", Utf8(Repeat("[", Limits.Depth + 1) + Repeat("]", Limits.Depth + 1)));
        string deepest = Repeat("[", Limits.Depth - 1) + "[1.5],[1.6],[1.7]" + Repeat("]", Limits.Depth - 1);
        Assert.Equal(3, Inputs.Read(deepest).Single().ValueCount);

        byte[] packed = Gzip(Zip(("a", Gzip(Utf8(Csv)))));
        Inputs.AssertHoldsThePrices(Inputs.Read(packed).Single());
        AssertNames("3 archives", Gzip(packed));
    }

    [Fact]
    public void An_xls_that_claims_too_large_a_range_is_refused()
    {
        // Bare records: the start, dimensions of 65,535 rows and 3,052 columns, and the end.
        byte[] bytes = [9, 0, 4, 0, 2, 0, 0x10, 0, 0, 0, 8, 0, 0, 0, 0xFF, 0xFF, 0, 0, 0xEC, 0x0B, 10, 0, 0, 0];
        AssertNames("200,000,000 cells", bytes);
    }

    [Fact]
    public void A_zip_is_refused_by_the_size_that_it_declares()
    {
        byte[] zip = Zip(("a.csv", Utf8(Csv)));
        BitConverter.GetBytes(Limits.Bytes + 1).CopyTo(zip, zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        AssertNames("268,435,456 bytes", zip);
    }

    [Fact]
    public void Too_many_parts_or_tokens_are_refused()
    {
        Slow.Skip();
        IEnumerable<int> parts = Enumerable.Range(0, Limits.Parts + 1);
        AssertNames("50,000 files", Zip(parts.Select(i => ($"{i}", Array.Empty<byte>()))));
        AssertNames("50,000 tables", Utf8($"{{{string.Join(',', parts.Select(i => $"\"k{i}\":[{{\"a\":1}},{{\"a\":2}}]"))}}}"));
        AssertNames("20,000,000 names, values and brackets", Utf8($"[{Repeat("1,", Limits.JsonTokens - 2)}1]"));
        AssertNames("5,000,000 rows", Utf8($"[{Repeat("1,", Limits.Rows)}1]"));
    }

    [Fact]
    public void A_Parquet_schema_of_too_many_columns_is_refused()
    {
        // A footer in Thrift's compact protocol: a list of a root with its number of children, and then of integers named c.
        using MemoryStream footer = new();
        using BinaryWriter writer = new(footer);
        writer.Write([0x29, 0xFC]);
        writer.Write7BitEncodedInt(Limits.Columns + 2);
        writer.Write((byte)0x55);
        writer.Write7BitEncodedInt(2 * (Limits.Columns + 1));
        writer.Write(Utf8("\0" + Repeat("\u0015\u0002\u0038\u0001c\0", Limits.Columns + 1) + "\0"));
        AssertNames("20,000 columns", [.. "PAR1"u8, .. footer.ToArray(), .. BitConverter.GetBytes((int)footer.Length), .. "PAR1"u8]);
    }

    [Theory]
    [InlineData("{\"a\":{", "\"1\":1.5,", "}}")]
    [InlineData("", "{\"a\":1.5}\n", "")]
    public void JSON_with_one_row_too_many_is_refused_before_its_rows_are_made(string start, string row, string end)
    {
        Slow.Skip();
        byte[] bytes = Utf8(start + Repeat(row, Limits.Rows) + end);
        Assert.InRange(Allocated(() => AssertNames("5,000,000 rows", bytes)), 0, 1 << 30);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static void AssertNames(string limit, byte[] bytes) => Assert.Contains($"the limit of {limit}", Refusal(bytes));
}
