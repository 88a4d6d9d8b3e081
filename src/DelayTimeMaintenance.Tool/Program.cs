using DelayTimeMaintenance.Tool;

return await Dtm.RunAsync(args);
