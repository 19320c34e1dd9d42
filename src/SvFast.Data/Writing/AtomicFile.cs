using SvFast.Parameters;

namespace SvFast.Data.Writing;

internal static class AtomicFile
{
    /// <summary>Matches the temporary files that a killed process leaves.</summary>
    public const string Leftovers = "*.tmp";

    /// <summary>The file that a temporary file was to become.</summary>
    public static string TargetOf(string temporary) => Path.ChangeExtension(Path.ChangeExtension(temporary, null), null);

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DataFileException(
                $"The folder '{path}' cannot be made ({Guard.Describe(error).TrimEnd('.')}); choose another --out.");
        }
    }

    /// <summary>Writes under a temporary name and then renames, so that a crash or a full disk leaves the old file whole.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Path.GetDirectoryName(Path.GetFullPath(path)) == "/dev")
        {
            throw new DataFileException($"{path}: is a device, which the rename would replace; give the path of a file.");
        }

        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (FileStream stream = new(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error.Message.Replace(Path.GetFullPath(temporary), path, StringComparison.Ordinal).TrimEnd('.');
            throw new DataFileException($"{path}: cannot be written ({reason}). Check the folder, its permissions and its free space.");
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
