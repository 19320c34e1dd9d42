using System.IO.Compression;
using SvFast.Data.Reading;

namespace SvFast.Data.Tests.Reading;

public class RefusalTests
{
    [Theory]
    [InlineData("", "empty")]
    [InlineData("date,price\n", "no column of numbers")]
    [InlineData("<!DOCTYPE html>\n1\n2", "web page")]
    [InlineData("d,p\n01/02/2024,1.5\n02/02/2024,1.6\n", "--date-order")]
    [InlineData("d;p\n2024-01-01;1.234\n2024-01-02;1.250\n", "--decimal-mark")]
    [InlineData("p\n987\n1.002\n1.010\n", "--decimal-mark")]
    [InlineData("d,p\n2024-01-01,1.5\n2024-01-02,1.6\n2024-01-02,1.7\n", "line 4: the date 2024-01-02 is also on line 3")]
    [InlineData("d,p\n2024-01-01,1.5\n2024-02-30,1.6\n2024-03-01,1.7\n", "line 3: '2024-02-30' is not a date")]
    [InlineData("d,p\n2024-00-01,1.5\n2024-02-01,1.6\n2024-03-01,1.7\n", "line 2: '2024-00-01' is not a date")]
    [InlineData("d,p\n2024-01-01,999.5\n2024-01-02,1,001.5\n2024-01-03,998.5\n", "line 3: there are 3 cells")]
    [InlineData("d,a,b\n2024-01-01,1.5,2.5\n2024-01-02,1.6,2.6\n2024-01-03,1", "line 4: there are only 2")]
    [InlineData("d,p\n2024-01-01,\"1.5\"\n2024-01-02,\"1.", "line 3: a quote")]
    [InlineData("d,p\n2024-01-01,1.5\n2024-01-02,oops\n2024-01-03,1.7\n", "line 3: 'oops' in 'p' on 2024-01-02 is not a number")]
    [InlineData("d,p\n2024-01-01,1,5\n2024-01-02,1,6\n", "line 2: there are 3 cells")]
    [InlineData("date A B C\n2024-01-01 1.5 2.5\n2024-01-02 1.6 2.6\n", "line 1: there are 4 names for 3 columns")]
    [InlineData("return\nabout 0.5\n0.3\n-0.2\n", "line 2: 'about 0.5'")]
    [InlineData("return\n0.5\noops\n-0.2\n0.1\n", "line 3: 'oops'")]
    [InlineData("d,close\n2024-01-01,1.5\n2024-01-02,-3\n2024-01-03,1.7\n", "line 3: '-3' in 'close' on 2024-01-02 is a price without")]
    [InlineData("d,s,a,b\n2024-01-01,A,1,2\n2024-01-01,B,3,4\n2024-01-02,A,5,6\n2024-01-02,B,7,8\n", "--value-column")]
    public void A_faulty_or_ambiguous_file_names_its_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<DataFileException>(() => Inputs.Returns(text)).Message);

    [Fact]
    public void An_absent_file_or_a_folder_is_named()
    {
        using ScratchFolder folder = new();
        Assert.Contains("no such file", Refusal(folder["absent.csv"]));
        Assert.Contains("a folder", Refusal(folder.Root));

        static string Refusal(string path) => Assert.Throws<DataFileException>(() => SeriesFile.Read(path)).Message;
    }

    [Theory]
    [InlineData('1', Limits.LineLength, "characters in a line")]
    [InlineData(',', Limits.Columns, "columns")]
    [InlineData('\n', Limits.Rows, "rows")]
    public void Text_beyond_a_limit_is_refused(char filler, int limit, string unit) =>
        Assert.Contains(unit, Assert.Throws<DataFileException>(() => Inputs.Read("1,2,3" + new string(filler, limit + 1))).Message);

    [Fact]
    public void A_small_file_that_unpacks_beyond_the_limit_is_refused()
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest))
        {
            byte[] block = new byte[1 << 20];
            for (long written = 0; written <= Limits.Bytes; written += block.Length)
            {
                gzip.Write(block);
            }
        }

        Assert.Contains("bytes is exceeded", Assert.Throws<DataFileException>(() => Inputs.Read(packed.ToArray())).Message);
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => SeriesFile.Read(Inputs.Sample("plain.csv"), null, new CancellationToken(true)));
}
