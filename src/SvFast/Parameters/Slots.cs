using System.Runtime.CompilerServices;

namespace SvFast.Parameters;

/// <summary>Something for every <see cref="Parameter"/>, at its slot. It lives on the stack and compares by value.</summary>
[InlineArray(Parameter.Slots)]
internal struct Slots<T> : IEquatable<Slots<T>>
{
    private T _first;

    public static Slots<T> Of(Func<Parameter, T> value)
    {
        Slots<T> slots = default;
        foreach (Parameter parameter in Parameter.All)
        {
            slots[parameter.Slot] = value(parameter);
        }

        return slots;
    }

    public readonly bool Equals(Slots<T> other) => ((ReadOnlySpan<T>)this).SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is Slots<T> other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(this[0], this[1], this[2], this[3]);
}
