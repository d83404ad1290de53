using RobustPca;

Point[] clean = SyntheticData.Line(count: 300), spoiled = [.. clean, SyntheticData.Outlier];

Console.WriteLine($"""
    Synthetic data: {clean.Length} points along a line at {SyntheticData.TrueDegrees} degrees.

                        ordinary PCA    L1-PCA
    clean               {Directions.Ordinary(clean),12:F1}{Directions.Robust(clean),10:F1}
    with one outlier    {Directions.Ordinary(spoiled),12:F1}{Directions.Robust(spoiled),10:F1}
    """);
