using FbpoGen.Images;

namespace FbpoGen.Methods.Linearizing;

/// <summary>Estimates of Linearize's work, in nanoseconds. They steer, and prove nothing.</summary>
internal static class LinearizeCost
{
    /// <summary>One node.</summary>
    public static double Node(LiftedImage image)
    {
        double dense = image.Forms.Length + image.Products.Length;
        return 8000 + 200.0 * image.Rows.Length + (4 + dense / 2) * (3.0 * image.Items + image.Entries + 30 * dense * dense);
    }

    /// <summary>A whole proof. Each product multiplies the nodes, up to the number of selections.</summary>
    public static double Proof(LiftedImage image)
    {
        double bits = 3 + Math.Log2(1 + image.Problem.Constraints.Length) + 2.5 * image.Products.Length;
        return Math.Pow(2, Math.Min(Math.Min(900, image.Items), bits)) * Node(image);
    }
}
