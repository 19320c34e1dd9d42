using SvFast.Cli.Analyses;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>The folder of <c>--out</c>. It is checked before the work begins, so that no run is wasted on a bad path.</summary>
internal sealed class OutputFolder
{
    private readonly string _path;
    private readonly string[] _names;

    private OutputFolder(string path, string[] names)
    {
        _path = path;
        _names = names;
    }

    public string this[string name] => Path.Combine(_path, name);

    public string Summary => $"Wrote {string.Join(", ", _names)} to {_path}";

    /// <summary>Makes the folder, if there is a <paramref name="path"/>, for the files called <paramref name="names"/>.</summary>
    public static OutputFolder? Prepare(string? path, Input input, params string[] names)
    {
        if (path is null)
        {
            return null;
        }

        OutputFolder folder = new(path, names);
        if (Array.Find(names, name => SymbolicLinks.AreSame(folder[name], input.File.Name)) is { } clash)
        {
            throw new UsageException($"--out: {folder[clash]} is the input file, and would be overwritten; choose another folder.");
        }

        AtomicFile.CreateFolder(path);
        Array.ForEach(names, name => AtomicFile.Prepare(folder[name]));
        return folder;
    }
}
