using System.Globalization;
using System.Text;

namespace SvFast.Data.Writing;

/// <summary>The 64-bit FNV-1a hash. It catches accidents, not forgery.</summary>
internal sealed class Fingerprint
{
    private const ulong Start = 0xcbf29ce484222325;

    private ulong _hash = Start;

    /// <summary>Writes the sixteen digits of some bytes' hash, and allocates nothing.</summary>
    public static void Write(ReadOnlySpan<byte> bytes, Span<byte> digits)
    {
        ulong hash = Start;
        foreach (byte value in bytes)
        {
            hash = Next(hash, value);
        }

        hash.TryFormat(digits, out _, "x16", CultureInfo.InvariantCulture);
    }

    public Fingerprint Add(byte value)
    {
        _hash = Next(_hash, value);
        return this;
    }

    public Fingerprint Add(string? text)
    {
        foreach (byte value in Encoding.UTF8.GetBytes(text ?? ""))
        {
            Add(value);
        }

        return this;
    }

    /// <summary>−0 counts as 0, as it does to some JSON tools, and every NaN as the same.</summary>
    public Fingerprint Add(params ReadOnlySpan<double> values)
    {
        ulong hash = _hash;
        foreach (double value in values)
        {
            ulong bits = double.IsNaN(value) ? ulong.MaxValue : BitConverter.DoubleToUInt64Bits(value + 0.0);
            for (int shift = 0; shift < 64; shift += 8)
            {
                hash = Next(hash, (byte)(bits >> shift));
            }
        }

        _hash = hash;
        return this;
    }

    public override string ToString() => _hash.ToString("x16", CultureInfo.InvariantCulture);

    private static ulong Next(ulong hash, byte value) => (hash ^ value) * 0x100000001b3;
}
