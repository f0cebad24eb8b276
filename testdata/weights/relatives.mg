% Subject and object relative clauses.
[the]::[=n,d].
[dog]::[n].
[cat]::[n].
[who]::[d,-wh].
[sleeps]::[pred].
[chases]::[=d,pred].
[]::[=pred,=d,s].
[]::[=s,+wh,rel].
[n]<<[rel].
startCategory(s).
