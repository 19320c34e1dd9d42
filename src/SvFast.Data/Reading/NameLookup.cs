namespace SvFast.Data.Reading;

internal static class NameLookup
{
    /// <summary>The place of a name that the user wrote: the first that is spelt so, or else the first in another case.</summary>
    public static int? IndexOf(string wanted, IEnumerable<string> names)
    {
        int? inOtherCase = null;
        foreach ((int index, string name) in names.Index())
        {
            if (name == wanted)
            {
                return index;
            }

            inOtherCase ??= name.Equals(wanted, StringComparison.OrdinalIgnoreCase) ? index : null;
        }

        return inOtherCase;
    }
}
