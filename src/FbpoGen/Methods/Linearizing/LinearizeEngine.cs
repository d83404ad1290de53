using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>
/// Linearize: branch and bound with a linear program, in which each product is held between planes that depend on its factors' ranges.
/// It takes any constraints, and suits few products.
/// </summary>
/// <param name="model">The part.</param>
/// <param name="takesShortcuts">Tests do without climbs and knapsacks, which on small problems would hide a faulty bound.</param>
internal sealed class LinearizeEngine(LinearizeModel model, bool takesShortcuts) : BoundedEngine(model.Image.Scale)
{
    public override ITaskWorker CreateWorker(StopSignal stop) => new LinearizeWorker(model, takesShortcuts, stop);

    // A range means something only beside its quantity's factors and scale.
    public override void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("linearize");
        writer.WriteLong(model.Image.Scale.Exponent);
        writer.WriteLong(model.Rows);
        writer.WriteList(model.Image.Forms, (to, form) => to.WriteIndices([form.Block, form.Sum.Exponent]));
        writer.WriteList(model.Image.Products, (to, product) => to.WriteIndices([product.Left, product.Right]));
    }

    protected override Subtask Root() => model.Root().ToTask();

    protected override bool IsNode(Subtask task) => LinearizeNode.Of(task, model) is not null;
}
