using System.Diagnostics;
using SvFast.Reference;

Case[] cases = [.. Case.All, Case.Measured];

// Writes the exact references of docs/accuracy.md into a folder: those of the named models, or else of all.
if (args is not [string folder, .. string[] models] || !Directory.Exists(folder) || models.Except(cases.Select(c => c.Model)).Any())
{
    Console.Error.WriteLine($"Give a folder that exists, and then any of: {string.Join(' ', cases.Select(c => c.Model))}");
    return 2;
}

// MathNet would otherwise spread its matrix products over threads.
MathNet.Numerics.Control.UseSingleThread();
foreach (Case one in cases.Where(c => models.Length == 0 || models.Contains(c.Model)))
{
    Console.WriteLine(one.Model);
    var clock = Stopwatch.StartNew();
    Generator.Compute(one).Save(Path.Combine(folder, $"{one.Model}.json"));
    Console.WriteLine($"  {clock.Elapsed.TotalSeconds:F0} s");
}

return 0;
