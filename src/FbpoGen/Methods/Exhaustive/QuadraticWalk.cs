using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Exhaustive;

/// <summary>
/// The walk for degree two, which skips what a bound rules out. With spins 0 to k fixed, the rest add at most the magnitudes
/// of their fields, plus the optimum of their couplings among themselves. Earlier stages find those optima, for ever longer
/// suffixes, and keep them as facts. Stage i solves the last i + 1 spins, and the last stage solves the part.
/// </summary>
internal sealed class QuadraticWalk(PolynomialPart part) : PolynomialEngine(part)
{
    private const int LargestSize = 400;

    private SpinForm? _form;

    // Fitted to dense random couplings of both signs. Unweighted cuts take longer, and sparse problems far less.
    public override double EstimatedSeconds =>
        Part.Size > LargestSize ? double.PositiveInfinity : 2e-8 * Math.Pow(2, 0.47 * Part.Size);

    private SpinForm Form => _form ??= new SpinForm(Part);

    // Nothing is pruned near the root, so the longest suffixes are not worth solving.
    private int SuffixStages => Form.Count - 1 - Form.Count / 6;

    public override Stage Begin(Candidate best) => Suffix([], new Candidate(0, [Bits.Empty(Form.Count)]));

    public override Stage? Advance(Stage stage, Candidate best)
    {
        if (!stage.IsAuxiliary)
            return null;
        BigInteger[] facts = [.. stage.Facts, stage.Incumbent.Value];
        return facts.Length < SuffixStages
            ? Suffix(facts, stage.Incumbent)
            : new Stage(facts.Length, facts, best, [new Subtask([], 1)]);
    }

    public override Stage? Resume(Stage saved)
    {
        bool Fits(BigInteger energy) => BigInteger.Abs(energy) <= 4 * Part.Magnitude;
        int signs = saved.IsAuxiliary ? saved.Index : Form.Count - 1;
        bool IsPath(Subtask task) => task.Path.Length <= signs && Array.TrueForAll(task.Path, sign => sign is 1 or -1);
        bool IsOfSuffix(Candidate best) => Fits(best.Value) && best.Selections is [var up] && Bits.Fit(up, Form.Count);
        bool hasFacts = saved.Index == saved.Facts.Length && Array.TrueForAll(saved.Facts, Fits);
        bool isStage = saved.IsAuxiliary ? saved.Index < SuffixStages && IsOfSuffix(saved.Incumbent) : saved.Index == SuffixStages;
        return hasFacts && isStage && saved.Open.All(IsPath) ? saved : null;
    }

    public override BigInteger Bound(Stage stage, Candidate best, BigInteger proved, TimeSpan allowance) =>
        BigInteger.Min(proved, (Form.Offset + Form.SuffixBounds(stage.Facts)[0]) >> 2);

    // Each stage is taken to cost a third more than the one before, and the last as much as all the others.
    public override double ShareDone(Stage stage) => stage.IsAuxiliary
        ? (1 + base.ShareDone(stage) / 3) * Math.Pow(4.0 / 3, stage.Index - SuffixStages) / 2
        : (1 + base.ShareDone(stage)) / 2;

    public override void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("quadratic");
        writer.WriteIndices([SuffixStages, .. Form.VariableAt]);
    }

    protected override ITaskWorker CreateWorker<T>(StopSignal stop) => new QuadraticWorker<T>(Part, Form, SuffixStages, stop);

    // The shorter suffix's optimum, with the new spin at its better sign, is the first incumbent.
    private Stage Suffix(BigInteger[] facts, Candidate shorter)
    {
        int spin = Form.Count - 1 - facts.Length;
        ulong[] up = [.. shorter.Selections[0]];
        BigInteger field = 0;
        for (int j = spin + 1; j < Form.Count; j++)
            field += Bits.Get(up, j) ? Form.Couplings[spin][j] : -Form.Couplings[spin][j];
        if (field.Sign > 0)
            Bits.Set(up, spin);
        var incumbent = new Candidate(shorter.Value + BigInteger.Abs(field), [up]);
        return new Stage(facts.Length, facts, incumbent, [new Subtask([], 1)]) { IsAuxiliary = true };
    }
}
