using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using SvFast.Parameters;

namespace SvFast;

/// <summary>
/// Values for the model y(t) = ε(t) exp(h(t)/2), h(t+1) = μ + φ (h(t) − μ) + σ η(t), corr(ε(t), η(t)) = ρ, and for the parts that other
/// models add to it. A parameter that a model lacks is zero.
/// </summary>
[JsonConverter(typeof(SvJsonConverter))]
public readonly record struct SvParameters
{
    private readonly Slots<double> _values;

    /// <summary>The parameters that every model has. Set others with an initialiser or <see cref="With(string, double)"/>.</summary>
    public SvParameters(double mu, double phi, double sigma, double rho = 0)
    {
        Mu = mu;
        Phi = phi;
        Sigma = sigma;
        Rho = rho;
    }

    private SvParameters(in SvParameters others, int slot, double value)
    {
        this = others;
        _values[slot] = value;
    }

    /// <summary>μ, the long-run mean of the log variance h, in the returns' units.</summary>
    public double Mu { get => _values[0]; init => _values[0] = value; }

    /// <summary>φ, the persistence of h, between −1 and 1.</summary>
    public double Phi { get => _values[1]; init => _values[1] = value; }

    /// <summary>σ, the standard deviation of h's daily shock.</summary>
    public double Sigma { get => _values[2]; init => _values[2] = value; }

    /// <summary>ρ, the leverage: how today's return moves tomorrow's volatility.</summary>
    public double Rho { get => _values[3]; init => _values[3] = value; }

    /// <summary>ν, the degrees of freedom of <c>-t</c> errors, above 2.</summary>
    public double Nu { get => _values[4]; init => _values[4] = value; }

    /// <summary>τ², the variance of the log scale of <c>-g</c> errors.</summary>
    public double Tau2 { get => _values[5]; init => _values[5] = value; }

    /// <summary>The weight of the tails of <c>-su</c> errors, between 0 and 3. Near zero they are normal.</summary>
    public double Tail { get => this[Parameter.Tail]; init => _values[Parameter.Tail.Slot] = value; }

    /// <summary>The asymmetry of <c>-su</c> errors. Below zero, large losses are likelier than large gains.</summary>
    public double Skew { get => this[Parameter.Skew]; init => _values[Parameter.Skew.Slot] = value; }

    /// <summary>β, the mean return per unit of volatility.</summary>
    public double Beta { get => _values[6]; init => _values[6] = value; }

    /// <summary>δ, the power of the Box-Cox transform; zero is the logarithm.</summary>
    public double Delta { get => _values[7]; init => _values[7] = value; }

    /// <summary>The law of the errors, for a model that estimates it, such as <c>sv-dp</c>.</summary>
    public ErrorMixture? ErrorMixture { get; init; }

    /// <summary>The squared correlation of the return's shock with the state's.</summary>
    internal double SquaredLeverage
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < Parameter.MaxComponents; i++)
            {
                double rho = Component(i).Rho;
                sum += rho * rho;
            }

            return sum;
        }
    }

    /// <summary>The standard deviation of the first component in the long run.</summary>
    internal double StationaryDeviation => Sigma / Math.Sqrt(1 - (Phi * Phi));

    /// <summary>The standard deviation of tomorrow's first component given today's state and return.</summary>
    internal double ResidualDeviation => Sigma * Math.Sqrt(1 - (Rho * Rho));

    /// <summary>Any parameter by its name, such as <c>phi</c>, <c>phi_2</c> or <c>intercept</c>.</summary>
    public double this[string name] => this[Parameter.Named(name)];

    internal double this[Parameter parameter] => _values[parameter.Slot];

    /// <summary>A copy with another value for the parameter of this name.</summary>
    public SvParameters With(string name, double value) => With(Parameter.Named(name), value);

    /// <summary>The parameters that every model has.</summary>
    public void Deconstruct(out double mu, out double phi, out double sigma, out double rho)
    {
        mu = Mu;
        phi = Phi;
        sigma = Sigma;
        rho = Rho;
    }

    /// <summary>The values as the command line takes them: <c>mu=0,phi=0.97,sigma=0.15</c>.</summary>
    public override string ToString()
    {
        SvParameters values = this;
        return string.Join(',', Shown().Select(parameter => FormattableString.Invariant($"{parameter.Name}={values[parameter]}")));
    }

    /// <summary>μ, φ, σ and every other parameter that is not zero.</summary>
    internal IEnumerable<Parameter> Shown()
    {
        SvParameters values = this;
        return Parameter.All.Where(parameter => values[parameter] != 0 || parameter.Slot < Parameter.Rho.Slot);
    }

    /// <summary>The same value in every slot.</summary>
    internal static SvParameters Filled(double value) =>
        Enumerable.Range(0, Parameter.Slots).Aggregate(default(SvParameters), (all, slot) => new(all, slot, value));

    /// <summary>Changes one value of a variable in place, for loops in which a copy of every slot would be the main cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Set(ref SvParameters parameters, Parameter parameter, double value) =>
        Unsafe.AsRef(in parameters._values)[parameter.Slot] = value;

    internal SvParameters With(Parameter parameter, double value) => new(this, parameter.Slot, value);

    internal (double Phi, double Sigma, double Rho) Component(int index)
    {
        int slot = Parameter.FirstSlotOf(index);
        return (_values[slot], _values[slot + 1], _values[slot + 2]);
    }
}
