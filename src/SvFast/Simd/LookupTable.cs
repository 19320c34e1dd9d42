using System.Runtime.CompilerServices;

namespace SvFast.Simd;

/// <summary>Sixteen floats: the most that one AVX-512 permute can index.</summary>
[InlineArray(Length)]
internal struct LookupTable
{
    public const int Length = 16;

    private float _first;
}
