using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// What gives a node's ranges their meaning, beyond the part. It comes from floating point, which differs between machines, so a
/// worker and a resumed solve read it as data. Any fits and directions are sound.
/// </summary>
/// <param name="Fits">One for each of the part's tables.</param>
/// <param name="Directions">The axes after the forms, with a number for each form of the fitted image.</param>
internal sealed record RelaxLayout(TableFit[] Fits, double[][] Directions)
{
    private const string Name = "relax";

    /// <exception cref="InvalidDataException">The data is not a layout of Relax.</exception>
    public static RelaxLayout Read(BinaryReader reader) => reader.ReadString() == Name
        ? new RelaxLayout(reader.ReadList(TableFit.Read), reader.ReadList(Wire.ReadDoubles))
        : throw new InvalidDataException("The layout is another method's.");

    /// <summary>Whether the directions are in the space of this image's forms.</summary>
    public bool Suits(SpinImage fitted) => Directions.Length <= fitted.Forms
        && Array.TrueForAll(Directions, direction => direction.Length == fitted.Forms && Doubles.SumOfMagnitudes(direction) < 1e100);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Name);
        writer.WriteList(Fits, TableFit.Write);
        writer.WriteList(Directions, Wire.WriteDoubles);
    }
}
