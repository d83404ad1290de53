using FbpoGen.Modeling;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Checkpoints;

/// <summary>
/// The finished steps of a series of solves, as a checkpoint keeps them. Each is known by its model and its gap, so a series that is
/// run again looks up the steps that it has had. The search of the one step that is running is in the next slot.
/// </summary>
internal sealed class Journal
{
    private readonly Checkpoint _checkpoint;
    private readonly Dictionary<string, Entry> _entries = new(StringComparer.Ordinal);

    /// <exception cref="CheckpointException">The file is damaged, or is another solve's.</exception>
    /// <exception cref="IOException">The file cannot be read, or a new one cannot be written.</exception>
    public Journal(string path, int slot, IModel model, double gap, SolveMethod method)
    {
        _checkpoint = new Checkpoint(path, slot, model, gap, method, CheckpointRole.Journal);
        if (!_checkpoint.IsResumed)
        {
            Save();
            return;
        }

        try
        {
            foreach (Entry entry in Wire.FromBytes(_checkpoint.Split, reader => reader.ReadList(Entry.Read)))
                _entries[entry.Key] = entry;
        }
        catch (Exception error) when (Wire.IsBadData(error))
        {
            throw _checkpoint.Damaged();
        }
    }

    /// <inheritdoc cref="Checkpoint.Error"/>
    public string? Error => _checkpoint.Error;

    public static string KeyOf(IModel step, double gap) =>
        FormattableString.Invariant($"{Convert.ToHexString(ModelFingerprint.Of(step))} {gap:R}");

    /// <summary>What a step ended with, or null if it has not been finished.</summary>
    /// <exception cref="CheckpointException">What was saved does not fit the step.</exception>
    public Found? Find(string key, IModel step)
    {
        if (!_entries.TryGetValue(key, out Entry? entry))
            return null;
        if (!entry.IsFeasible)
            return Found.Infeasible;
        Assignment best = _checkpoint.Fitting(entry.Best);
        Rational gain = step.Sense.GainOf(step.Evaluate(best));
        return step.FindViolation(best) is null && gain <= entry.Bound
            ? new Found(best, gain, entry.Bound, IsFinished: true)
            : throw _checkpoint.Damaged();
    }

    /// <summary>Saves a finished step, in place of its search.</summary>
    public void Add(string key, IModel step, Found found)
    {
        _entries[key] = new Entry(key, found.Best is not null, found.Best?.BitsOf(step.Blocks) ?? [], found.Bound);
        Save();
    }

    private void Save() => _checkpoint.Save(best: null, Wire.ToBytes(writer => writer.WriteList(_entries.Values, Entry.Write)), []);

    private sealed record Entry(string Key, bool IsFeasible, ulong[][] Best, Rational Bound)
    {
        public static Entry Read(BinaryReader reader) =>
            new(reader.ReadString(), reader.ReadBoolean(), reader.ReadSelections(), reader.ReadRatio());

        public static void Write(BinaryWriter writer, Entry entry)
        {
            writer.Write(entry.Key);
            writer.Write(entry.IsFeasible);
            writer.WriteSelections(entry.Best);
            writer.WriteRatio(entry.Bound);
        }
    }
}
