namespace SvFast.Data;

/// <summary>A file cannot be read or used. The message names the file, the place in it and the remedy.</summary>
public sealed class DataFileException : Exception
{
    internal DataFileException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
