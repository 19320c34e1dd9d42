using System.Text;
using static SvFast.Data.Tests.Reading.FormatSamples;

namespace SvFast.Data.Tests.Reading.Formats;

public class ContainerTests
{
    private static readonly byte[] Table = Utf8(Csv);
    private static readonly byte[] EmptyMember = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    [Fact]
    public void A_padded_gzip_is_read_and_one_cut_in_a_later_header_is_not()
    {
        Assert.Equal(3000, Read("pad.gz").Single().ValueCount);
        Assert.Contains("cut short", Refusal(Bytes("multi-cuthdr.gz")));
    }

    [Fact]
    public void A_gzip_may_have_several_members_empty_ones_and_any_padding()
    {
        byte[] members = [.. Gzip(Table[..50]), .. EmptyMember, .. Gzip(Table[50..])];
        for (int padding = 0; padding < 12; padding++)
        {
            Inputs.AssertHoldsThePrices(Inputs.Read([.. members, .. new byte[padding]]).Single());
            Inputs.AssertHoldsThePrices(Inputs.Read([.. members, .. EmptyMember, .. new byte[padding]]).Single());
        }
    }

    [Fact]
    public void A_gzip_that_is_cut_anywhere_in_its_second_member_is_refused_even_if_zeros_follow()
    {
        byte[] first = Gzip(Table[..66]);
        byte[] second = Gzip(Table[66..]);
        for (int length = 1; length < second.Length; length++)
        {
            Assert.Contains("cut short", Refusal([.. first, .. second[..length]]));
            if (second.AsSpan(length).ContainsAnyExcept((byte)0))
            {
                Assert.Contains("cut short", Refusal([.. first, .. second[..length], .. new byte[512]]));
            }
        }

        Assert.Contains("damaged", Refusal([.. first, 0x1E, .. second[1..]]));
    }

    [Fact]
    public void A_zip_gives_its_one_table_in_any_format()
    {
        foreach (byte[] content in new[] { Table, Gzip(Table), Bytes("prices.xls"), Bytes("chart-first.xlsx"), Bytes("checksums.parquet") })
        {
            byte[] zip =
                Zip(("README.txt", Table), ("data/", []), ("data/prices", content), ("__MACOSX/data/._prices", [1]), ("a.pdf", [1]));
            Inputs.AssertHoldsThePrices(Inputs.Read(zip).Single());
        }
    }

    [Fact]
    public void A_zip_of_several_tables_needs_a_name()
    {
        byte[] zip = Zip(("a.csv", Utf8("1\n2\n3")), ("data/b.xls", Bytes("prices.xls")));
        Assert.Contains("--sheet one of 'a.csv', 'data/b.xls'", Refusal(zip));
        Inputs.AssertHoldsThePrices(Inputs.Read(zip, new() { Sheet = "b.xls" }).Single());
    }

    [Fact]
    public void A_zip_with_a_wrong_checksum_is_damaged_and_one_with_a_password_or_another_method_is_not()
    {
        byte[] Changed(int offset)
        {
            byte[] zip = Zip(("a.csv", Table));
            zip[zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + offset] ^= 1;
            return zip;
        }

        Assert.Contains("damaged", Refusal(Changed(16)));
        Assert.Contains("with a password", Refusal(Changed(8)));
        Assert.Contains("a method other than deflate", Refusal(Bytes("bzip2.zip")));
        Assert.Contains("is empty", Refusal(Zip()));
    }

    [Theory]
    [InlineData("BZh91AY&SY", "bzip2")]
    [InlineData("\u00FD7zXZ\0", "xz")]
    [InlineData("ARROW1\0\0", "Feather")]
    [InlineData("%PDF-1.7\n1 0 obj\n2 0 obj\n", "PDF")]
    [InlineData("<TABLE>\n<tr><td>1</td></tr>", "web page")]
    [InlineData("<?xml version='1.0'?><Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'>", "a workbook saved as XML")]
    public void Another_format_is_named(string start, string expected) =>
        Assert.Contains(expected, Refusal(Encoding.Latin1.GetBytes(start)));

    [Theory]
    [InlineData("xl/workbook.bin", "xlsb")]
    [InlineData("word/document.xml", "without a workbook")]
    public void Another_Office_document_is_named(string main, string expected)
    {
        string links = $"<Relationships><Relationship Id='1' Type='x/officeDocument' Target='{main}'/></Relationships>";
        Assert.Contains(expected, Refusal(Zip(("_rels/.rels", Utf8(links)), (main, [1]))));
    }
}
