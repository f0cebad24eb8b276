% Questions and statements about who sees whom.
[]::[=t,c].  []::[=>t,+wh,c].
['-s']::[v==>,+case,t].
[will]::[=v,+case,t].
[see]::[=d,+case,=d,v].
['Ann']::[d,-case].  [who]::[d,-case,-wh].
[often]::[adv].
[adv]>>[v].
startCategory(c).
