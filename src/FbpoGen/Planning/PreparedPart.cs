using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>
/// A part, with what its heuristics, bounds and methods derive from it. Each thing is made once, when it is first needed, and making
/// it throws <see cref="OperationCanceledException"/> if the solve is stopped. Only the thread that plans and drives the part calls
/// this.
/// </summary>
internal sealed class PreparedPart(IntegerProblem problem)
{
    private BlockForms[]? _forms;
    private SpinImage? _image, _fitted;
    private LiftedImage? _lifted;
    private TableFit[]? _fits;
    private PartSize? _size;
    private BigInteger? _intervalBound;

    public IntegerProblem Problem => problem;

    /// <summary>The size of its image, with the fits of its tables if those are known yet.</summary>
    public PartSize Size => _fitted is null ? _size ??= PartSize.Of(problem) : PartSize.Of(_fitted);

    public BlockForms[] Forms(StopSignal stop)
    {
        if (_forms is not null)
            return _forms;
        var forms = new BlockForms[problem.Blocks.Length];
        for (int block = 0; block < forms.Length; block++)
        {
            stop.ThrowIfSet();
            forms[block] = new BlockForms(problem, block);
        }

        return _forms = forms;
    }

    /// <summary>The sum of the terms' largest values within the limits.</summary>
    public BigInteger IntervalBound(StopSignal stop) => _intervalBound ??= new FormRanges(problem, stop).Bound();

    public SpinImage Image(StopSignal stop) => _image ??= SpinImage.Of(problem, stop);

    public LiftedImage Lifted(StopSignal stop) => _lifted ??= new LiftedImage(problem, stop);

    /// <summary>A part with constraints has none.</summary>
    public TableFit[] Fits(StopSignal stop) => _fits ??= problem.Constraints is [] ? TableFit.Find(Image(stop), stop) : [];

    /// <summary>The image in which each table that is close to a low rank has been replaced by its fit and a remainder.</summary>
    public SpinImage Fitted(StopSignal stop) => _fitted ??= TableFit.Apply(Image(stop), Fits(stop), stop);
}
