namespace DelayTimeMaintenance.Tables;

/// <summary>What has become of a defective unit by the time that it is looked at.</summary>
internal enum EndState
{
    MinorDefect,
    SevereDefect,
    Failed,
}
