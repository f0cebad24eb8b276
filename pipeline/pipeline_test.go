package pipeline_test

import "context"

var background = context.Background()
