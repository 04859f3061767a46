# Reads one max-plus system a line: m, n, then A and B row after row. Answers
# each with its rays and then the time of the solver's call.
use application "tropical";
use Time::HiRes qw(clock_gettime CLOCK_MONOTONIC);
STDOUT->autoflush(1);

sub solve {
	my ($rows, $cols, @entries) = @_;
	my @sides;
	for my $side (0, 1) {
		my @matrix = map { my $at = ($side * $rows + $_) * $cols; [@entries[$at .. $at + $cols - 1]] } 0 .. $rows - 1;
		# polymake wants the greater side first.
		unshift @sides, new Matrix<TropicalNumber<Max>>(\@matrix);
	}
	my $cone = new Polytope<Max>(INEQUALITIES => \@sides);
	my $began = clock_gettime(CLOCK_MONOTONIC);
	my $rays = eval { "" . V_trop_input($cone) };
	die $@ if $@ && $@ !~ /infeasible/;
	return ($rays // "", clock_gettime(CLOCK_MONOTONIC) - $began);
}

# The first call loads code, which is no part of solving.
solve(1, 2, 0, 0, 0, 0);
while (my $line = <STDIN>) {
	my ($rays, $seconds) = solve(split ' ', $line);
	print map({ "ray $_\n" } split /\n/, $rays), "time $seconds\n";
}
