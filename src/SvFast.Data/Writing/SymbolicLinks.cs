namespace SvFast.Data.Writing;

/// <summary>Finds the file that a path leads to, which need not exist.</summary>
internal static class SymbolicLinks
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    /// <summary>The full path, with links replaced by what they point to.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Resolve(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (OperatingSystem.IsWindows())
        {
            return new FileInfo(full).LinkTarget is null ? full : File.ResolveLinkTarget(full, returnFinalTarget: true)!.FullName;
        }

        // .NET applies a link's ".." to the path as it is spelled, which is wrong if a folder on the way is a link too.
        int links = 0;
        string Walk(string folder, string route)
        {
            string current = route.StartsWith('/') ? "/" : folder;
            foreach (string name in route.Split('/', StringSplitOptions.RemoveEmptyEntries))
            {
                string next = Path.GetFullPath(name, current);
                current = new FileInfo(next).LinkTarget is not { } target ? next
                    : ++links <= MostLinks ? Walk(current, target)
                    : throw new IOException($"The links of '{path}' form a loop.");
            }

            return current;
        }

        return Walk("/", full);
    }

    /// <summary>Whether two paths lead to the same place.</summary>
    public static bool AreSame(string first, string second) => Path.GetRelativePath(Resolve(first), Resolve(second)) == ".";
}
