namespace SvFast.Data.Reading.Formats;

/// <summary>Takes the one table out of a zip archive, passing over the papers that come with it.</summary>
internal static class ZippedTable
{
    private static readonly string[] PaperNames = ["readme", "read_me", "read me", "licen", "copyright", "disclaimer", "terms", "metadata"];

    private static readonly string[] PaperExtensions =
        [".pdf", ".md", ".rtf", ".doc", ".docx", ".htm", ".html", ".png", ".jpg", ".url", ".ini", ".db", ".checksum", ".md5", ".sha256"];

    public static byte[] Unpack(ZipContent zip, ReadContext context)
    {
        if (zip.Has("mimetype") && zip.Has("content.xml"))
        {
            throw context.NotRead("an OpenDocument file", "Save it as xlsx or CSV.");
        }

        string name = Choose(zip.Names.FindAll(name => !IsHidden(name)), context);
        context.Notes.Add($"Compression: zip, file {Wording.Quote(name)}.");
        return FileContent.UnlessDamaged("zip", context, () => zip.Read(name));
    }

    private static string Choose(List<string> files, ReadContext context)
    {
        if (context.Options.Sheet is { } wanted
            && (NameLookup.IndexOf(wanted, files) ?? NameLookup.IndexOf(wanted, files.Select(FileName))) is { } index)
        {
            // The option is used up, and must not be taken for a sheet of the file that it names.
            context.Options = context.Options with { Sheet = null };
            return files[index];
        }

        List<string> tables = files.Count == 1 ? files : files.FindAll(name => !IsPaper(FileName(name)));
        return tables.Count == 1 ? tables[0]
            : files.Count == 0 ? throw context.Error("this zip archive is empty.")
            : throw context.Error(
                $"this zip archive has {files.Count} files. Unpack it, or give --sheet one of {Wording.List(tables.Union(files))}.");
    }

    private static string FileName(string path) => path[(path.LastIndexOf('/') + 1)..];

    private static bool IsHidden(string path) => FileName(path).StartsWith('.') || path.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static bool IsPaper(string name) =>
        Array.Exists(PaperNames, start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase))
        || Array.Exists(PaperExtensions, end => name.EndsWith(end, StringComparison.OrdinalIgnoreCase));
}
