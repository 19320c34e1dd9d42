using System.Diagnostics;
using SvFast.Reference;

// Writes the exact references of docs/accuracy.md into a folder: those of the named models, or else of all.
if (args is not [string folder, .. string[] models] || !Directory.Exists(folder) || models.Except(Case.All.Select(c => c.Model)).Any())
{
    Console.Error.WriteLine($"Give a folder that exists, and then any of: {string.Join(' ', Case.All.Select(c => c.Model))}");
    return 2;
}

// MathNet would otherwise spread its matrix products over threads.
MathNet.Numerics.Control.UseSingleThread();
foreach (Case one in Case.All.Where(c => models.Length == 0 || models.Contains(c.Model)))
{
    Console.WriteLine(one.Model);
    var clock = Stopwatch.StartNew();
    Generator.Compute(one).Save(Path.Combine(folder, $"{one.Model}.json"));
    Console.WriteLine($"  {clock.Elapsed.TotalSeconds:F0} s");
}

return 0;
