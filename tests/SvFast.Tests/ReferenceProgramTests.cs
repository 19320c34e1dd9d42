using SvFast.Reference;

namespace SvFast.Tests;

/// <summary>Keeps the committed references complete, current and independent of the engine.</summary>
public class ReferenceProgramTests
{
    [Fact]
    public void Every_one_state_preset_has_a_reference_and_a_posterior_if_its_parameters_are_finite_in_number()
    {
        foreach (SvModel model in ModelRegistry.Presets.Select(SvModel.FromName).Where(model => model.Components == 1))
        {
            var reference = ReferenceCase.Load($"simulated/{model.Name}");
            Assert.Equal(model.ErrorLaw != ErrorLaw.DirichletProcess, reference.Prior is not null);
        }
    }

    [Fact]
    public void The_program_still_gives_the_committed_series_and_likelihoods()
    {
        Assert.Equal(ReferenceCase.SimulatedKeys.Length, Case.All.Length);
        foreach (Case one in Case.All)
        {
            var committed = ReferenceCase.Load($"simulated/{one.Model}");
            Model model = new(one.Truth, one.ErrorMixture, Generator.Fine);
            Assert.Equal(committed.Prior, one.Prior);
            Assert.Equal(committed.Series, Reference.Simulation.Returns(model, Case.Days, one.MissingDays, one.Seed));
            Assert.Equal(committed.Likelihood.Value, new QuadratureFilter(model, committed.Series).LogLikelihood, 1e-9);
        }
    }

    [Fact]
    public void The_program_does_not_refer_to_the_engine() => Assert.DoesNotContain(
        typeof(Case).Assembly.GetReferencedAssemblies(), assembly => assembly.Name!.StartsWith("SvFast", StringComparison.Ordinal));
}
