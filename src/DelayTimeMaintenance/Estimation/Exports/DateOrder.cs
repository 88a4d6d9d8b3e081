namespace DelayTimeMaintenance.Estimation;

/// <summary>What comes first in a date such as 03/04/19.</summary>
public enum DateOrder
{
    /// <summary>3 April 2019.</summary>
    DayFirst,

    /// <summary>4 March 2019.</summary>
    MonthFirst,

    /// <summary>19 April 2003.</summary>
    YearFirst,
}
