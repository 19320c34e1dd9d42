using System.Security.AccessControl;
using System.Security.Principal;

namespace SvFast.Data.Writing;

/// <summary>Who may use a file, which its replacement takes over: its mode, owner and group, or on Windows its access rules.</summary>
internal sealed class FilePermissions
{
    private const int BufferSize = 1 << 16;

    private readonly UnixFileMode _mode;
    private readonly Posix.FileStatus? _status;
    private readonly string? _accessRules;

    private FilePermissions(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            // A file that only inherits its folder's rules needs nothing, since its replacement inherits them too.
            FileSecurity security = new FileInfo(path).GetAccessControl(AccessControlSections.Access);
            bool hasOwnRules = security.AreAccessRulesProtected
                || security.GetAccessRules(includeExplicit: true, includeInherited: false, typeof(SecurityIdentifier)).Count > 0;
            _accessRules = hasOwnRules ? security.GetSecurityDescriptorSddlForm(AccessControlSections.Access) : null;
        }
        else
        {
            _mode = File.GetUnixFileMode(path);
            _status = Posix.StatusOf(path);
        }
    }

    /// <summary>Those of a file; null if it does not exist, or its file system keeps none.</summary>
    public static FilePermissions? Of(string path)
    {
        try
        {
            return File.Exists(path) ? new(path) : null;
        }
        catch (Exception error) when (error is FileNotFoundException or NotSupportedException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Whether a file is marked so that nobody writes to it. On Linux and macOS that does not bind root.</summary>
    public static bool IsReadOnly(string path) => File.Exists(path) && (OperatingSystem.IsWindows()
        ? new FileInfo(path).IsReadOnly
        : !Environment.IsPrivilegedProcess
            && (File.GetUnixFileMode(path) & (UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) == 0);

    /// <summary>Creates a locked file that is never open to more users than any <paramref name="permissions"/> allow.</summary>
    public static FileStream CreateFile(string path, FilePermissions? permissions)
    {
        FileStreamOptions options =
            new() { Mode = FileMode.CreateNew, Access = FileAccess.Write, Share = FileShare.None, BufferSize = BufferSize };
        if (OperatingSystem.IsWindows())
        {
            // So that a process which is ending can delete the file while it is open, as it can elsewhere.
            options.Share = FileShare.Delete;
            if (permissions?._accessRules is not { } rules)
            {
                return new(path, options);
            }

            FileSecurity security = new();
            security.SetSecurityDescriptorSddlForm(rules, AccessControlSections.Access);
            return new FileInfo(path).Create(options.Mode, FileSystemRights.Write, options.Share, BufferSize, options.Options, security);
        }

        if (permissions is null)
        {
            return new(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        FileStream file = new(path, options);
        if (permissions._status is { } status)
        {
            Posix.CopyOwner(status, file.SafeFileHandle);
        }

        try
        {
            File.SetUnixFileMode(file.SafeFileHandle, permissions._mode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // FAT and some network file systems give every file the same mode, and refuse to change it.
        }

        return file;
    }
}
