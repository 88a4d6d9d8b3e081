namespace DelayTimeMaintenance.Samples;

/// <summary>What comes first in a date such as 03/04/19.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}
