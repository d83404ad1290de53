using static FbpoGen.Cli.Tests.Samples;

namespace FbpoGen.Cli.Tests;

public class LiteralTests : Workspace
{
    [Theory]
    [InlineData("{{1, 1/2, 0}, {-3, 1.5*^2, 1`20.}}")]
    [InlineData("[[  1.    0.5   0. ]\n [ -3.  150.    1. ]]\n")]
    [InlineData("array([[1, .5, 0],\n       [-3, 1.5e+02, 1]], dtype=float32)")]
    [InlineData("# weights\nW = np.array([\n    [True, 0.5, False],  # first\n    [-3, np.float64(150.0), 1],\n])\n")]
    [InlineData("A = [1 .5 ...\n 0; -3 150 1];")]
    [InlineData("[\r\n1, .5, 0;\r\n-3, 150, 1\r\n]")]
    [InlineData("Rational{Int64}[1//1 1//2 0//1; -3//1 150//1 1//1]")]
    [InlineData("Float32[1.0 5.0f-1 0.0; -3.0 150.0 1.0]")]
    [InlineData("[  1 1/2   0]\n[ -3 150   1]\n")]
    public void A_matrix_reads_the_same_in_each_language(string text)
    {
        Assert.Equal("1 2|1 2 3|1 1/2 0 -3 150 1", Describe("t.txt", text));
        Assert.Equal("1 2|1 2 3|1 1/2 0 -3 150 1", Describe("t.json", text));
    }

    [Theory]
    [InlineData("[[[1, 2], [3, 4]], [[5, 6], [7, null]]]", "1 2|1 2|1 2|1 2 3 4 5 6 7 ?")]
    [InlineData("[1 3; 5 7;;; 2 4; 6 missing]", "1 2|1 2|1 2|1 2 3 4 5 6 7 ?")]
    [InlineData("[1;;; 4;;;; 2;;; 5;;;; 3;;; 6]", "1|1|1 2|1 2 3|1 2 3 4 5 6")]
    [InlineData("[1; 2;;]", "1 2|1|1 2")]
    [InlineData("[1, 2]", "1|1 2|1 2")]
    public void A_tensor_keeps_the_order_of_its_modes(string text, string expected) => Assert.Equal(expected, Describe("t.txt", text));

    [Theory]
    [InlineData("[[1, 2],\n [3]]", "line 2.*ragged")]
    [InlineData("[1 2; 3 4;;; 5 6]", "ragged")]
    [InlineData("[[1, 2], 3]", "equally deep")]
    [InlineData("[[1, 2], [3,", "ends before")]
    [InlineData("[[1,, 2]]", "lacking")]
    [InlineData("[[1 1 ... 1 1]\n ...\n [1 1 ... 1 1]]", "shortened")]
    [InlineData("[[1 1]\n ...\n [1 1]]", "line 2.*shortened")]
    [InlineData("[1,5 2,5; 3,5 4,5]", "decimal points")]
    [InlineData("[1 2; 3 4]'", "followed by")]
    [InlineData("[1; 2;; 3; 4]", ";;")]
    [InlineData("[1 - 2]", "'-' is not a number")]
    [InlineData("{{1/Sqrt[2], 1}}", @"'1/Sqrt\[2\]' is not a number")]
    public void What_could_be_misread_is_refused(string text, string pattern) => AssertRefused(pattern, "bell", Save("t.txt", text));
}
