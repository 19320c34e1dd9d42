using System.IO.Compression;
using System.Text;

namespace SvFast.Data.Tests.Reading;

/// <summary>The made-up files in Samples/formats, which other programs wrote, and containers for the tests' own.</summary>
internal static class FormatSamples
{
    public const string Csv =
        "Date,Close\n2024-01-11,1000.5\n2024-01-12,1010.25\n2024-01-15,995.75\n2024-01-16,1020.5\n2024-01-17,1234.5\n";

    public static string Path(string name) => TestFiles.InRepository($"tests/SvFast.Data.Tests/Samples/formats/{name}");

    public static byte[] Bytes(string name) => File.ReadAllBytes(Path(name));

    public static SeriesFile Read(string name, ReadOptions? options = null) => SeriesFile.Read(Path(name), options);

    public static string Refusal(byte[] bytes, ReadOptions? options = null) =>
        Assert.Throws<DataFileException>(() => Inputs.Read(bytes, options)).Message;

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>The bytes that this thread allocates for an action.</summary>
    public static long Allocated(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    public static byte[] Gzip(byte[] content)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> files)
    {
        using MemoryStream packed = new();
        using (ZipArchive zip = new(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in files)
            {
                using Stream stream = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                stream.Write(content);
            }
        }

        return packed.ToArray();
    }
}
