namespace DelayTimeMaintenance.Runs;

/// <summary>What has become of a defective unit by a region's end.</summary>
internal enum Fate
{
    StillMinor,
    StillSevere,
    Failed,
}
