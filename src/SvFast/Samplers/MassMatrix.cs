using SvFast.Parameters;

namespace SvFast.Samplers;

/// <summary>A basis in which the parameters' conditional log density has unit curvature, learnt during the warm-up.</summary>
internal sealed class MassMatrix
{
    private const double FirstScale = 0.1;

    // One estimate of the Hessian may widen a direction twofold or narrow it fivefold, which limits the effect of a poor one.
    private const double LeastEigenvalue = 0.25, GreatestEigenvalue = 25;

    // Added to the Hessian, so that no step outgrows the coordinates where the posterior happens to be flat.
    private const double Ridge = 0.5;

    private const int JacobiPasses = 5;

    private readonly Coordinates[] _axes, _measured;

    public MassMatrix(int dimension)
    {
        _axes = new Coordinates[dimension];
        _measured = new Coordinates[dimension];
        for (int i = 0; i < dimension; i++)
        {
            _axes[i][i] = FirstScale;
        }
    }

    /// <summary>The position after a step that is given in whitened coordinates.</summary>
    public Coordinates Move(Coordinates position, in Coordinates step)
    {
        for (int i = 0; i < _axes.Length; i++)
        {
            position = position.Plus(step[i], _axes[i]);
        }

        return position;
    }

    /// <summary>A gradient in whitened coordinates.</summary>
    public Coordinates Whiten(in Coordinates gradient)
    {
        Coordinates whitened = default;
        for (int i = 0; i < _axes.Length; i++)
        {
            whitened[i] = Coordinates.Dot(_axes[i], gradient);
        }

        return whitened;
    }

    /// <summary>Notes one row of the negated Hessian, from the gradients before and after a step along a whitened axis.</summary>
    public void Measure(int axis, double step, in Coordinates before, in Coordinates after) =>
        _measured[axis] = Whiten(before.Plus(-1, after)).Times(1 / step);

    /// <summary>Moves the basis by <paramref name="weight"/> of the way towards whitening the rows just measured.</summary>
    public void Update(double weight)
    {
        for (int i = 0; i < _axes.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double symmetric = (_measured[i][j] + _measured[j][i]) / 2;
                double entry = symmetric + (Ridge * Coordinates.Dot(_axes[i], _axes[j]));
                _measured[i][j] = entry;
                _measured[j][i] = entry;
            }
        }

        for (int pass = 0; pass < JacobiPasses; pass++)
        {
            for (int i = 1; i < _axes.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    JacobiRotate(i, j);
                }
            }
        }

        for (int i = 0; i < _axes.Length; i++)
        {
            double eigenvalue = Math.Clamp(Math.Abs(_measured[i][i]), LeastEigenvalue, GreatestEigenvalue);
            _axes[i] = _axes[i].Times(1 / Math.Sqrt(1 - weight + (weight * eigenvalue)));
        }
    }

    private static void Rotate(ref Coordinates first, ref Coordinates second, double cos, double sin)
    {
        Coordinates rotatedFirst = first.Times(cos).Plus(sin, second);
        second = second.Times(cos).Plus(-sin, first);
        first = rotatedFirst;
    }

    /// <summary>Jacobi's rotation: turns two axes, and the measured matrix with them, until their cross term vanishes.</summary>
    private void JacobiRotate(int i, int j)
    {
        (double sin, double cos) = Math.SinCos(Math.Atan2(2 * _measured[i][j], _measured[i][i] - _measured[j][j]) / 2);
        Rotate(ref _axes[i], ref _axes[j], cos, sin);
        Rotate(ref _measured[i], ref _measured[j], cos, sin);
        foreach (ref Coordinates row in _measured.AsSpan())
        {
            double rotated = (cos * row[i]) + (sin * row[j]);
            row[j] = (cos * row[j]) - (sin * row[i]);
            row[i] = rotated;
        }
    }
}
