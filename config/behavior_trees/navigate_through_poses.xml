<!-- Drives through several goals, with a new path from cdt_planner twice a second. -->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <BehaviorTree ID="Navigate">
    <RecoveryNode name="DriveOrRecover" number_of_retries="6">
      <PipelineSequence name="PlanWhileDriving">
        <PlannerSelector topic_name="planner_selector" default_planner="GridBased"
                         selected_planner="{profile}"/>
        <ControllerSelector topic_name="controller_selector" default_controller="FollowPath"
                            selected_controller="{controller}"/>
        <RateController hz="2.0">
          <Sequence name="PlanThroughTheRest">
            <RemovePassedGoals input_goals="{goals}" output_goals="{goals}" radius="0.5"/>
            <ComputePathThroughPoses server_name="cdt_planner/compute_path_through_poses"
                                     server_timeout="200"
                                     goals="{goals}" planner_id="{profile}" path="{path}"
                                     error_code_id="{compute_path_error_code}"/>
          </Sequence>
        </RateController>
        <FollowPath path="{path}" controller_id="{controller}"
                    error_code_id="{follow_path_error_code}"/>
      </PipelineSequence>
      <Sequence name="Recover">
        <Fallback name="WorthTrying">
          <WouldAPlannerRecoveryHelp error_code="{compute_path_error_code}"/>
          <WouldAControllerRecoveryHelp error_code="{follow_path_error_code}"/>
        </Fallback>
        <ReactiveFallback name="UnlessTheGoalChanges">
          <GoalUpdated/>
          <RoundRobin name="NextRemedy">
            <Sequence name="ForgetObstacles">
              <ClearEntireCostmap service_name="local_costmap/clear_entirely_local_costmap"/>
              <ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap"/>
              <!-- The planner sees the cleared costmap only once Nav2 has published it. -->
              <Wait wait_duration="2.0"/>
            </Sequence>
            <Spin spin_dist="1.57"/>
            <Wait wait_duration="5.0"/>
            <BackUp backup_dist="0.3" backup_speed="0.15"/>
          </RoundRobin>
        </ReactiveFallback>
      </Sequence>
    </RecoveryNode>
  </BehaviorTree>
</root>
