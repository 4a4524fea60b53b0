"""Running a plant at the least cost, knowing the whole year's prices and weather."""
